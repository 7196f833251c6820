import { limitExceeded } from '../limits';
import { allMembersOf, foreignKeysOf, ownsForeignKey, type DirectRelation } from '../model/foreign-keys';
import type { Field, Key, Member, Relation, Resource } from '../model/model';
import { inWords } from '../model/names';
import { isPlainObject } from '../query/input';
import { withoutIdleNulls } from './idle-nulls';
import { describeRow, type Path } from './issues';
import { identityOf, parseKey } from './keys';
import { metaOf } from './orm-values';
import { addDefaults, addResets, givenMembers, isComputed, parseInto, reporting } from './parse-values';
import { InputRow } from './row';
import type { Write } from './write';

/** The value of a to-one relation that links a row which exists, where an object would create one. */
export class Existing {
  constructor(readonly key: Key) {}
}

const LIST_OPERATIONS = ['create', 'connect', 'disconnect', 'set'];

/** The fields of the target that hold the relation's links, if that is where they are. */
function targetFieldsOf({ link }: Relation): readonly Field[] {
  return link.kind === 'direct' && !link.owning ? link.to : [];
}

/** A link belongs to the row with the foreign key or, through a pivot table, to the ORM's owning side. */
export function belongsToTarget(resource: Resource, relation: Relation): boolean {
  if (relation.link.kind === 'direct') return !relation.link.owning;
  return metaOf(resource).properties[relation.property ?? '']?.mappedBy !== undefined;
}

/** Whether a new row links nothing through a relation. A null counts as a choice where it is allowed. */
function linksNothing({ values, pending, links }: InputRow, relation: Relation): boolean {
  if (!ownsForeignKey(relation))
    return !links.some((each) => each.relation === relation && each.added.length > 0);
  return relation.link.from.some(
    (field) => !pending.has(field) && (field.nullable ? !values.has(field) : values.get(field) == null),
  );
}

/** Turns inputs into rows. What the caller may not do is thrown at once; other problems are reported. */
export class InputParser {
  /** For each relation, the owner that has asked for each existing target. */
  private readonly claims = new Map<Relation, Map<string, InputRow>>();
  private depth = 0;
  /** For each relation with a default link, the new rows that are to get it. */
  private readonly unlinked = new Map<Relation, Set<InputRow>>();

  constructor(private readonly write: Write) {}

  /** `inherited` are the fields that the row's place in the input sets. */
  create(resource: Resource, input: unknown, path: Path, inherited: readonly Field[] = []): InputRow {
    const row = this.start(new InputRow(resource, 'create', path));
    for (const field of inherited) row.pending.add(field);
    this.fill(row, input, inherited);
    addDefaults(this.write, row);
    for (const member of allMembersOf(resource)) {
      if (member.kind === 'relation' && member.defaultLink && linksNothing(row, member))
        this.unlinked.set(member, (this.unlinked.get(member) ?? new Set<InputRow>()).add(row));
    }
    return row;
  }

  /** Call it once all inputs are parsed. Each relation is asked once, however many rows need its answer. */
  async addDefaultLinks(): Promise<void> {
    const { session, em } = this.write;
    for (const [relation, rows] of this.unlinked) {
      const key = rows.size > 0 ? await relation.defaultLink?.(session.user, em) : undefined;
      if (!key) continue;
      const target = new Existing(key);
      for (const row of rows) {
        const path = [...row.path, relation.name];
        if (ownsForeignKey(relation)) this.parent(row, relation, target, path);
        else this.links(row, relation, relation.many ? { connect: [target] } : target, path);
      }
    }
  }

  update(resource: Resource, key: Key, input: unknown, path: Path, replace = false): InputRow {
    const row = this.start(new InputRow(resource, 'update', path, key));
    this.fill(row, input, []);
    if (replace) addResets(this.write, row);
    return row;
  }

  /** An existing row at the other end of a link. Where the link is that row's, linking it updates it. */
  target(owner: InputRow, relation: Relation, key: Key, path: Path): InputRow {
    const operation = belongsToTarget(owner.resource, relation) ? 'update' : 'read';
    return this.start(new InputRow(relation.target, operation, path, key));
  }

  private start(row: InputRow): InputRow {
    this.write.countRows(1);
    if (row.operation !== 'read') this.write.checkOperation(row.resource, row.operation);
    return row;
  }

  private fill(row: InputRow, input: unknown, inherited: readonly Field[]): void {
    const { write } = this;
    const { limits } = write.session.engine;
    if (++this.depth > limits.nesting) {
      throw limitExceeded(limits, 'nesting', 'The input is nested too deeply', 'Write its parts one by one.');
    }
    const given = givenMembers(write, row.resource, input, row.path);
    for (const [member, value] of withoutIdleNulls(given, row.operation === 'create')) {
      this.member(row, member, value, [...row.path, member.name]);
    }
    for (const field of row.pending) {
      if (row.values.has(field))
        write.report(
          [...row.path, field.name],
          `${field.name} is set by a relation as well. Give only one of them.`,
        );
    }
    for (const relation of foreignKeysOf(row.resource)) {
      const { from } = relation.link;
      const isInherited =
        from.length === inherited.length && from.every((field) => inherited.includes(field));
      if (isInherited && row.parents.has(relation)) {
        write.report(
          [...row.path, relation.name],
          `${relation.name} is the row that this one is nested in. Leave it out.`,
        );
      }
      if (isInherited || row.parents.has(relation)) continue;
      if (from.some((field) => row.values.has(field) || row.pending.has(field))) row.unchecked.add(relation);
    }
    this.depth--;
  }

  private member(row: InputRow, member: Member, value: unknown, path: Path): void {
    const { write } = this;
    const { resource } = row;
    if (row.operation === 'update' && member.kind === 'field' && resource.key.includes(member)) {
      const key = reporting(write, path, () => parseKey(resource, { ...row.key, [member.name]: value }));
      if (key && identityOf(resource.key, key) !== identityOf(resource.key, row.key))
        this.keyChange(member, path);
      return;
    }
    write.checkWritable(resource, member);
    if (isComputed(metaOf(resource), member))
      write.report(path, `${member.name} is computed, so it cannot be set.`);
    else if (member.kind !== 'relation') parseInto(write, row.values, member, value, path);
    else if (ownsForeignKey(member)) this.parent(row, member, value, path);
    else this.links(row, member, value, path);
  }

  private keyChange({ name }: Member, path: Path): void {
    this.write.report(path, `${name} is part of the key, which cannot be changed.`);
  }

  private parent(row: InputRow, relation: DirectRelation, value: unknown, path: Path): void {
    const { from } = relation.link;
    const { resource } = row;
    const changed = value === null ? from.filter(({ nullable }) => nullable) : from;
    // A column that it shares with the key, as it may a tenant's, is checked once its value is known.
    if (row.operation === 'update' && from.every((field) => resource.key.includes(field))) {
      this.keyChange(relation, path);
    } else if (value === null) {
      if (changed.length === 0) this.write.report(path, `${relation.name} must not be null.`);
      for (const field of changed) this.write.checkWritable(resource, field);
      for (const field of changed) row.values.set(field, null);
    } else {
      const parent = this.one(row, relation, value, path);
      if (parent) row.parents.set(relation, parent);
      for (const field of from) row.pending.add(field);
    }
  }

  private one(owner: InputRow, relation: Relation, value: unknown, path: Path): InputRow | undefined {
    if (!(value instanceof Existing)) {
      const row = this.create(relation.target, value, path, targetFieldsOf(relation));
      // The row that it is nested in is a link.
      for (const [{ name }, rows] of this.unlinked) if (name === relation.inverse) rows.delete(row);
      return row;
    }
    const key = reporting(this.write, path, () => parseKey(relation.target, value.key));
    return key && this.target(owner, relation, key, path);
  }

  private links(owner: InputRow, relation: Relation, value: unknown, path: Path): void {
    const { write } = this;
    const lists = relation.many ? this.lists(relation, value, path) : { set: value === null ? [] : [value] };
    const rowsOf = (name: string): InputRow[] =>
      (lists[name] ?? []).flatMap((item, index) => {
        const isKey = relation.many && name !== 'create' && !(item instanceof Existing);
        const given = isKey ? new Existing(isPlainObject(item) ? item : {}) : item;
        return this.one(owner, relation, given, relation.many ? [...path, name, index] : path) ?? [];
      });
    const added = [...rowsOf('create'), ...rowsOf('connect'), ...rowsOf('set')];
    const removed = rowsOf('disconnect');
    const targetFields = targetFieldsOf(relation);
    const isFixed =
      targetFields.length > 0 && targetFields.every((field) => relation.target.key.includes(field));
    const wanted = new Set<string>();
    for (const { operation, key, path: place, pending } of added) {
      if (operation === 'create') continue;
      wanted.add(identityOf(relation.target.key, key));
      if (isFixed) this.keyChange(targetFields[0] as Field, place);
      for (const field of targetFields) pending.add(field);
      if (targetFields.length > 0) this.claim(owner, relation, key, place);
    }
    for (const { key, path: place } of removed) {
      if (!wanted.has(identityOf(relation.target.key, key))) continue;
      write.report(
        place,
        `The ${describeRow(relation.target, key)} cannot be both connected and disconnected.`,
      );
    }
    owner.links.push({ relation, owner, path, added, removed, exclusive: lists.set !== undefined });
  }

  private lists({ name }: Relation, value: unknown, path: Path): Partial<Record<string, unknown[]>> {
    const entries = isPlainObject(value)
      ? Object.entries(value).filter(([, list]) => list != null)
      : undefined;
    if (entries?.every(([operation, list]) => LIST_OPERATIONS.includes(operation) && Array.isArray(list))) {
      return Object.fromEntries(entries) as Record<string, unknown[]>;
    }
    this.write.report(path, `${name} takes an object with lists to create, connect and disconnect.`);
    return {};
  }

  private claim(owner: InputRow, relation: Relation, key: Key, path: Path): void {
    const owners = this.claims.get(relation) ?? new Map<string, InputRow>();
    this.claims.set(relation, owners);
    const identity = identityOf(relation.target.key, key);
    if ((owners.get(identity) ?? owner) !== owner) {
      const child = describeRow(relation.target, key);
      this.write.report(path, `The ${child} can be connected to only one ${inWords(owner.resource.name)}.`);
    }
    owners.set(identity, owner);
  }
}
