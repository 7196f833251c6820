import type { Field, Key, Relation, Resource } from '../../model/model';
import { inWords } from '../../model/names';
import { isPlainObject } from '../../query/input';
import { groupBy } from '../batches';
import { describeRow, type Path } from '../issues';
import { identityOf, parseKey } from '../keys';
import type { Write } from '../write-call';
import { Existing, type WriteInput } from './input';
import { reporting } from './parse-values';
import type { InputRow, Links } from './row';

const LISTS = ['create', 'connect', 'disconnect', 'set', 'update', 'delete'] as const;
type List = (typeof LISTS)[number];

/** Makes the rows that the lists name. */
export interface RowParser {
  /** A row to link: a new one, or an {@link Existing}. */
  one(owner: InputRow, relation: Relation, value: unknown, path: Path): InputRow | undefined;
  update(resource: Resource, key: Key, changes: { readonly input: WriteInput }, path: Path): InputRow;
  delete(resource: Resource, key: Key, path: Path): InputRow;
}

/** The fields of the target that hold the relation's links, if that is where they are. */
export function targetFieldsOf({ link }: Relation): readonly Field[] {
  return link.kind === 'direct' && !link.owning ? link.to : [];
}

/** A link belongs to the row with the foreign key or, through a pivot table, to the ORM's owning side. */
export function belongsToTarget({ entity }: Resource, relation: Relation): boolean {
  if (relation.link.kind === 'direct') return !relation.link.owning;
  return entity?.properties[relation.property ?? '']?.mappedBy !== undefined;
}

export function reportKeyChange(write: Write, { name }: { readonly name: string }, path: Path): void {
  write.report(path, `${name} is part of the key, which cannot be changed.`);
}

const asKey = (item: unknown): Key => (isPlainObject(item) ? item : {});

/** Parses the values of relations whose links are kept outside the row's own table. */
export class LinksParser {
  /** For each relation, the owner that has asked for each existing target. */
  private readonly claims = new Map<Relation, Map<string, InputRow>>();

  constructor(
    private readonly write: Write,
    private readonly rows: RowParser,
  ) {}

  parse(owner: InputRow, relation: Relation, value: unknown, path: Path, isDefault = false): void {
    const lists = relation.many ? this.lists(relation, value, path) : { set: value === null ? [] : [value] };
    const rowsOf = (name: List): InputRow[] =>
      (lists[name] ?? []).flatMap(
        (item, index) =>
          this.item(owner, relation, name, item, relation.many ? [...path, name, index] : path) ?? [],
      );
    const wanted = [...rowsOf('create'), ...rowsOf('connect'), ...rowsOf('set')];
    const links: Links = {
      relation,
      owner,
      path,
      wanted,
      added: wanted,
      removed: rowsOf('disconnect'),
      updated: rowsOf('update'),
      deleted: [
        ...groupBy(rowsOf('delete'), ({ key }) => identityOf(relation.target.key, key)).values(),
      ].flatMap(([first]) => first ?? []),
      exclusive: lists.set !== undefined,
      isDefault,
    };
    for (const row of wanted) if (row.operation !== 'create') this.claim(owner, relation, row);
    this.checkOverlaps(links);
    owner.links.push(links);
  }

  private lists({ name }: Relation, value: unknown, path: Path): Partial<Record<List, unknown[]>> {
    const entries = isPlainObject(value)
      ? Object.entries(value).filter(([, list]) => list != null)
      : undefined;
    if (entries?.every(([list, items]) => LISTS.includes(list as List) && Array.isArray(items))) {
      return Object.fromEntries(entries);
    }
    this.write.report(
      path,
      `${name} takes an object with lists to create, connect, disconnect, update and delete.`,
    );
    return {};
  }

  private item(
    owner: InputRow,
    relation: Relation,
    list: List,
    item: unknown,
    path: Path,
  ): InputRow | undefined {
    const { target, many } = relation;
    if (list === 'delete' && item instanceof Existing) {
      const row = this.item(owner, relation, list, item.key, path);
      return row && Object.assign(row, { ifVersion: item.change?.ifVersion });
    }
    if (list !== 'update' && list !== 'delete') {
      const isKey = many && list !== 'create' && !(item instanceof Existing);
      return this.rows.one(owner, relation, isKey ? new Existing(asKey(item)) : item, path);
    }
    const { key: given, input = {}, ifVersion } = list === 'update' ? asKey(item) : { key: item };
    const key = reporting(this.write, path, () => parseKey(target, asKey(given)));
    if (!key) return undefined;
    if (list === 'delete') return this.rows.delete(target, key, path);
    const row = this.rows.update(target, key, { input: input as WriteInput }, [...path, 'input']);
    return Object.assign(row, { ifVersion, namedAt: path });
  }

  /** A row with the foreign key can have only one owner. */
  private claim(owner: InputRow, relation: Relation, { key, path }: InputRow): void {
    if (targetFieldsOf(relation).length === 0) return;
    const owners = this.claims.get(relation) ?? new Map<string, InputRow>();
    this.claims.set(relation, owners);
    const identity = identityOf(relation.target.key, key);
    if ((owners.get(identity) ?? owner) !== owner) {
      const child = describeRow(relation.target, key);
      this.write.report(path, `The ${child} can be connected to only one ${inWords(owner.resource.name)}.`);
    }
    owners.set(identity, owner);
  }

  private checkOverlaps({ relation: { target }, wanted, removed, updated, deleted }: Links): void {
    const identify = ({ key }: InputRow): string => identityOf(target.key, key);
    const refuseAny = (rows: readonly InputRow[], others: readonly InputRow[], problem: string): void => {
      const taken = new Set(rows.length > 0 ? others.map(identify) : []);
      for (const row of rows) {
        if (taken.has(identify(row)))
          this.write.report(row.namedAt, `The ${describeRow(target, row.key)} ${problem}.`);
      }
    };
    const connected = wanted.filter(({ operation }) => operation !== 'create');
    refuseAny(removed, connected, 'cannot be both connected and disconnected');
    refuseAny(deleted, [...connected, ...removed, ...updated], 'cannot be both deleted and kept');
    const seen = new Set<string>();
    const repeated = updated.filter((row) => seen.size === seen.add(identify(row)).size);
    refuseAny(repeated, repeated, 'can be updated only once');
  }
}
