import { limitExceeded } from '../../limits';
import { allMembersOf, foreignKeysOf, ownsForeignKey, type DirectRelation } from '../../model/foreign-keys';
import type { Field, Key, Member, Operation, Relation, Resource } from '../../model/model';
import { beside, type Path } from '../issues';
import { identityOf, parseKey } from '../keys';
import type { Changes } from '../mutation';
import type { Write } from '../write-call';
import { withoutIdleNulls } from './idle-nulls';
import { Existing } from './input';
import { addIncrements } from './parse-increments';
import { belongsToTarget, LinksParser, reportKeyChange, targetFieldsOf, type RowParser } from './parse-links';
import { addDefaults, addResets, clearForeignKey, givenMembers, parseInto, reporting } from './parse-values';
import { InputRow } from './row';

/** Whether a new row links nothing through a relation. A null counts as a choice where it is allowed. */
function linksNothing({ values, pending, links }: InputRow, relation: Relation): boolean {
  if (!ownsForeignKey(relation))
    return !links.some((each) => each.relation === relation && each.wanted.length > 0);
  return relation.link.from.some(
    (field) => !pending.has(field) && (field.nullable ? !values.has(field) : values.get(field) == null),
  );
}

/** Whether the database or the ORM computes it, so that not even trusted code can set it. */
function isComputed(member: Member): boolean {
  if (member.kind === 'relation') return member.link.kind === 'through';
  return member.kind === 'field' && member.destination === undefined;
}

/** Turns inputs into rows. What the caller may not do is thrown at once; other problems are reported. */
export class InputParser implements RowParser {
  private readonly links: LinksParser;
  private depth = 0;
  /** For each relation with a default link, the new rows that are to get it. */
  private readonly unlinked = new Map<Relation, Set<InputRow>>();

  constructor(private readonly write: Write) {
    this.links = new LinksParser(write, this);
  }

  /** `inherited` are the fields that the row's place in the input sets. */
  create(resource: Resource, input: unknown, path: Path, inherited: readonly Field[] = []): InputRow {
    const row = this.start(resource, 'create', path);
    this.fill(row, input, inherited);
    addDefaults(this.write, row);
    for (const member of allMembersOf(resource)) {
      if (member.kind === 'relation' && member.defaultLink && linksNothing(row, member))
        this.unlinked.set(member, (this.unlinked.get(member) ?? new Set<InputRow>()).add(row));
    }
    return row;
  }

  update(
    resource: Resource,
    key: Key,
    changes: Changes,
    path: Path,
    inherited: readonly Field[] = [],
  ): InputRow {
    const row = this.start(resource, 'update', path, key);
    this.fill(row, changes.input, inherited);
    if (changes.increment) addIncrements(this.write, row, changes.increment, beside(path, 'increment'));
    if (changes.replace) addResets(this.write, row);
    row.countsAsChanged = [...row.values.keys()].some(({ writeOnly }) => writeOnly);
    return row;
  }

  /** The same update for another row. It must have nothing nested in it. */
  repeat({ resource, path, values, increments, unchecked, countsAsChanged }: InputRow, key: Key): InputRow {
    const row = Object.assign(this.start(resource, 'update', path, key), {
      values,
      increments,
      countsAsChanged,
    });
    for (const relation of unchecked) row.unchecked.add(relation);
    return row;
  }

  delete(resource: Resource, key: Key, path: Path): InputRow {
    return this.start(resource, 'delete', path, key);
  }

  /** An existing row at the other end of a link. Where the link is that row's, linking it updates it. */
  target(owner: InputRow, relation: Relation, key: Key, path: Path): InputRow {
    return this.start(
      relation.target,
      belongsToTarget(owner.resource, relation) ? 'update' : 'read',
      path,
      key,
    );
  }

  one(owner: InputRow, relation: Relation, value: unknown, path: Path): InputRow | undefined {
    const { target } = relation;
    if (!(value instanceof Existing)) {
      const row = this.create(target, value, path, targetFieldsOf(relation));
      // The row that it is nested in is a link.
      for (const [{ name }, rows] of this.unlinked) if (name === relation.inverse) rows.delete(row);
      return row;
    }
    const { change } = value;
    const key = reporting(this.write, path, () => parseKey(target, value.key));
    if (!key || !change) return key && this.target(owner, relation, key, path);
    const row = this.update(target, key, change, path, targetFieldsOf(relation));
    return Object.assign(row, { ifVersion: change.ifVersion });
  }

  /** Call it once all inputs are parsed. Each relation is asked once, however many rows need its answer. */
  async addDefaultLinks(): Promise<void> {
    for (const [relation, rows] of this.unlinked) {
      const key =
        rows.size > 0 ? await relation.defaultLink?.(this.write.session.user, this.write.em) : undefined;
      if (!key) continue;
      const target = new Existing(key);
      for (const row of rows) {
        const path = [...row.path, relation.name];
        if (ownsForeignKey(relation)) this.parent(row, relation, target, path, true);
        else this.links.parse(row, relation, relation.many ? { connect: [target] } : target, path, true);
      }
    }
    this.unlinked.clear();
  }

  private start(resource: Resource, operation: Operation, path: Path, key?: Key): InputRow {
    this.write.countRows(1);
    if (operation !== 'read') this.write.checkOperation(resource, operation);
    return new InputRow(resource, operation, path, key);
  }

  private fill(row: InputRow, input: unknown, inherited: readonly Field[]): void {
    const { write } = this;
    const { limits } = write.session.engine;
    if (++this.depth > limits.nesting) {
      throw limitExceeded(limits, 'nesting', 'The input is nested too deeply', 'Write its parts one by one.');
    }
    for (const field of inherited) row.pending.add(field);
    const given = givenMembers(write, row.resource, input, row.path);
    for (const [member, value] of withoutIdleNulls(given, row.operation === 'create')) {
      this.member(row, member, value, [...row.path, member.name]);
    }
    for (const { name } of [...row.pending].filter((field) => row.values.has(field))) {
      write.report([...row.path, name], `${name} is set by a relation as well. Give only one of them.`);
    }
    for (const relation of foreignKeysOf(row.resource)) {
      const { from } = relation.link;
      const isInherited =
        from.length === inherited.length && from.every((field) => inherited.includes(field));
      if (isInherited && row.parents.has(relation)) {
        const problem = `${relation.name} is the row that this one is nested in. Leave it out.`;
        write.report([...row.path, relation.name], problem);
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
        reportKeyChange(write, member, path);
      return;
    }
    write.checkWritable(resource, member, row.operation);
    if (isComputed(member)) write.report(path, `${member.name} is computed, so it cannot be set.`);
    else if (member.kind !== 'relation') parseInto(write, row.values, member, value, path);
    else if (ownsForeignKey(member)) this.parent(row, member, value, path, false);
    else this.links.parse(row, member, value, path);
  }

  private parent(
    row: InputRow,
    relation: DirectRelation,
    value: unknown,
    path: Path,
    isDefault: boolean,
  ): void {
    const { from, to } = relation.link;
    // A column that it shares with the key, as it may a tenant's, is checked once its value is known.
    const isFixed = row.operation === 'update' && from.every((field) => row.resource.key.includes(field));
    const changesSameParent =
      value instanceof Existing &&
      value.change !== undefined &&
      from.every(({ name }, index) => row.key[name] === value.key[to[index]?.name ?? '']);
    if (isFixed && !changesSameParent) {
      reportKeyChange(this.write, relation, path);
    } else if (value === null) {
      if (!clearForeignKey(this.write, row, from))
        this.write.report(path, `${relation.name} must not be null.`);
    } else {
      const parent = this.one(row, relation, value, path);
      for (const field of from) row.pending.add(field);
      if (!parent) return;
      row.parents.set(relation, parent);
      row.inheritances.push({
        parent,
        fields: from,
        referenced: to,
        chosenBy: isDefault ? 'default' : 'input',
      });
    }
  }
}
