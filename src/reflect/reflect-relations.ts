import type { Draft, Field, Relation } from '../model/model';
import { camelCase, firstFree, inWords, upperFirst, wordsOf } from '../model/names';
import { sameColumns, type ForeignKey, type Skipped } from './catalog';
import { fieldsAt, type TableDraft } from './reflect-resources';

/** A foreign key between two served tables. */
interface Reference {
  readonly source: TableDraft;
  readonly target: TableDraft;
  readonly foreignKey: ForeignKey;
  readonly from: readonly Draft<Field>[];
  readonly to: readonly Draft<Field>[];
}

/** A reference with the relation that follows it. */
export interface ToOne extends Reference {
  readonly relation: Draft<Relation>;
}

/** The relations that one foreign key gives. */
export interface RelationPair extends ToOne {
  readonly inverse: Draft<Relation>;
}

/** A join table's two foreign keys, and the many-to-many relations that start at their targets. */
export interface Join {
  readonly ends: readonly [RelationPair, RelationPair];
  readonly relations: readonly [Draft<Relation>, Draft<Relation>];
}

export interface Relations {
  readonly pairs: readonly RelationPair[];
  readonly joins: readonly Join[];
}

/** Last words that mark a column as holding a key. */
const KEY_WORDS = ['id', 'key', 'code', 'no', 'num', 'number', 'uuid', 'guid', 'fk', 'ref'];

/** Adds relations for the foreign keys. Columns have their names by now; to-one relations choose next. */
export function addRelations(drafts: readonly TableDraft[], skipped: Skipped[]): Relations {
  const byLabel = new Map(drafts.map((draft) => [draft.table.label, draft]));
  const toOnes = drafts.flatMap((source) => referencesOf(source, byLabel, skipped)).map(addToOne);
  const pairs = toOnes.map((toOne) => ({ ...toOne, inverse: addInverse(toOne, toOnes) }));
  const joins = drafts.flatMap((draft) => {
    const [first, second, ...others] = pairs.filter(({ source }) => source === draft);
    return first && second && others.length === 0 && isJoinTable(first, second)
      ? [addJoin(first, second)]
      : [];
  });
  return { pairs, joins };
}

function referencesOf(
  source: TableDraft,
  drafts: ReadonlyMap<string, TableDraft>,
  skipped: Skipped[],
): Reference[] {
  const position = ({ columns }: ForeignKey): number =>
    source.table.columns.findIndex(({ name }) => name === columns.at(-1));
  const distinct = new Map(
    source.table.foreignKeys.map((key) => [
      JSON.stringify([key.columns, key.target, key.targetColumns]),
      key,
    ]),
  );
  return [...distinct.values()]
    .sort((a, b) => position(a) - position(b))
    .flatMap((foreignKey) => {
      const { columns, targetColumns } = foreignKey;
      const target = drafts.get(foreignKey.target);
      if (!target || source.table.isBlind || target.table.isBlind) return [];
      const from = fieldsAt(source.fieldByColumn, columns);
      const to = fieldsAt(target.fieldByColumn, targetColumns);
      const isServed =
        from.length === columns.length &&
        to.length === columns.length &&
        [...from, ...to].every(({ read, source: { kind } }) => read === true && kind === 'column');
      if (isServed && isUnique(target, targetColumns)) return [{ source, target, foreignKey, from, to }];
      const reason = isServed
        ? 'the foreign key leads to columns that are not unique'
        : 'the columns of the foreign key cannot be matched';
      skipped.push({ name: `${source.table.label}(${columns.join(', ')}) -> ${target.table.label}`, reason });
      return [];
    });
}

function isUnique({ table }: TableDraft, columns: readonly string[]): boolean {
  return table.uniques.some((unique) => unique.every((column) => columns.includes(column)));
}

function add(
  owner: TableDraft,
  names: readonly string[],
  relation: Omit<Relation, 'kind' | 'name' | 'read' | 'write'>,
): Draft<Relation> {
  const name = firstFree(names, (candidate) => owner.members.has(candidate));
  const member: Draft<Relation> = { kind: 'relation', name, read: true, write: false, ...relation };
  owner.members.set(name, member);
  return member;
}

/** What a column's name says once its mark of being a key is gone: `support_rep_id` and `albumid` have one. */
function roleOf(column: string, targetColumn: string, targetName: string): string | undefined {
  const words = wordsOf(column);
  const marks = [...KEY_WORDS, ...wordsOf(targetColumn).slice(-1)];
  if (words.length > 1 && marks.includes(words.at(-1) ?? '')) return camelCase(words.slice(0, -1).join(' '));
  if (words.length > 1 && ['id', 'fk'].includes(words[0] ?? '')) return camelCase(words.slice(1).join(' '));
  if (KEY_WORDS.some((mark) => words.join('') === targetName.toLowerCase() + mark))
    return camelCase(targetName);
  const [, stem] = /^(.{2,})id$/.exec(words.join(' ')) ?? [];
  return stem !== undefined && /id$/i.test(targetColumn) ? camelCase(stem) : undefined;
}

function toOneNames({ source, target, foreignKey: { columns, targetColumns } }: Reference): string[] {
  const { name } = target.resource;
  const column = columns.at(-1) ?? '';
  const role = roleOf(column, targetColumns.at(-1) ?? '', name);
  const field = camelCase(column);
  const byTable = camelCase(name);
  const byBoth = field.toLowerCase().endsWith(name.toLowerCase()) ? `${field}Record` : field + name;
  // A column that is part of a longer key, or is the row's own, says little about the target.
  const isVague = (columns.length > 1 && column === targetColumns.at(-1)) || sameColumns(columns, source.key);
  return [
    ...(isVague ? [byTable] : []),
    ...(role === undefined ? [] : [role]),
    ...(columns.length > 1 ? [byTable] : []),
    byBoth,
  ];
}

function addToOne(reference: Reference): ToOne {
  const { source, target, foreignKey, from, to } = reference;
  const relation = add(source, toOneNames(reference), {
    description: `The ${inWords(target.resource.name)} that ${from.map(({ name }) => `\`${name}\``).join(' with ')} refers to.`,
    target: target.resource,
    many: false,
    nullable: !foreignKey.isEnforced || from.some(({ nullable }) => nullable),
    link: { kind: 'direct', owning: true, from, to, checked: foreignKey.checked ?? undefined },
  });
  return { ...reference, relation };
}

function addInverse(
  { source, target, foreignKey, from, to, relation }: ToOne,
  all: readonly ToOne[],
): Draft<Relation> {
  const many = !isUnique(source, foreignKey.columns);
  const plain = camelCase(many ? source.resource.pluralName : source.resource.name);
  const isAlone = all.filter((other) => other.source === source && other.target === target).length === 1;
  const inverse = add(target, [...(isAlone ? [plain] : []), `${plain}By${upperFirst(relation.name)}`], {
    description: `The ${inWords(plain)} whose \`${relation.name}\` is this ${inWords(target.resource.name)}.`,
    target: source.resource,
    many,
    nullable: !many,
    link: { kind: 'direct', owning: false, from: to, to: from },
    inverse: relation.name,
  });
  relation.inverse = inverse.name;
  return inverse;
}

/** A table joins two others if each pair is in it once, or if it holds nothing else but its own key. */
function isJoinTable(first: RelationPair, second: RelationPair): boolean {
  const { table, key } = first.source;
  const columns = [...new Set([...first.foreignKey.columns, ...second.foreignKey.columns])];
  const holdsNothingElse = table.columns.every(
    ({ name, generation }) =>
      columns.includes(name) || (generation !== undefined && sameColumns([name], key)),
  );
  return (
    first.inverse.many &&
    second.inverse.many &&
    (holdsNothingElse || table.uniques.some((unique) => sameColumns(unique, columns)))
  );
}

function addJoin(first: RelationPair, second: RelationPair): Join {
  const across = (near: RelationPair, far: RelationPair): Draft<Relation> => {
    const { resource } = near.source;
    const plain = camelCase(far.target.resource.pluralName);
    // In a table's join with itself, only the columns' names tell the two directions apart.
    const name = near.target === far.target ? `${plain}As${upperFirst(far.relation.name)}` : plain;
    return add(near.target, [name, `${name}Via${resource.name}`], {
      description: `The ${inWords(plain)} that \`${near.source.table.label}\` links to this ${inWords(near.target.resource.name)}.`,
      target: far.target.resource,
      many: true,
      nullable: false,
      link: {
        kind: 'pivot',
        table: resource.table,
        from: near.to,
        fromColumns: near.foreignKey.columns,
        to: far.to,
        toColumns: far.foreignKey.columns,
      },
    });
  };
  const relations = [across(first, second), across(second, first)] as const;
  relations[0].inverse = relations[1].name;
  relations[1].inverse = relations[0].name;
  return { ends: [first, second], relations };
}
