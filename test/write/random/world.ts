// The tables, rules and operations of the random writes, as plain data. The entities and the model both follow it.

export type TableName = 'Team' | 'Project' | 'Task' | 'Label';
export type Value = number | string | boolean | null;
export type Row = { id: number } & Record<string, Value>;
export type Input = Record<string, unknown>;
export type Filter = Record<string, unknown>;

export interface Column {
  readonly type: 'integer' | 'string' | 'boolean' | 'decimal';
  readonly nullable?: boolean;
  /** The database's default. */
  readonly default?: Value;
  /** A validator's bounds. */
  readonly range?: readonly [min: number, max: number];
  readonly writeOnly?: boolean;
}

/** The side of a relation that holds the foreign key, which is in `column`. */
export interface Parent {
  readonly name: string;
  readonly table: TableName;
  readonly target: TableName;
  readonly column: string;
  readonly inverse: string;
  readonly nullable: boolean;
  readonly onDelete: 'restrict' | 'cascade' | 'set null';
}

/** A to-many relation: the other side of `parent` or, without one, a side of the many-to-many. */
export interface List {
  readonly name: string;
  readonly table: TableName;
  readonly target: TableName;
  readonly inverse: string;
  readonly parent?: Parent;
}

interface Table {
  readonly columns: Readonly<Record<string, Column>>;
  readonly uniques: readonly (readonly string[])[];
  readonly versioned: boolean;
  /** Where the database chooses the id: a unique column that no update sets, by which a new row is known. */
  readonly knownBy?: string;
}

export const TEXT_LENGTH = 8;
export const DECIMAL = { precision: 6, scale: 2 };

/** A create that leaves it out gets the caller's id. */
const ownerId: Column = { type: 'integer', nullable: true };
const open: Column = { type: 'boolean', default: true };

export const TABLES: Readonly<Record<TableName, Table>> = {
  Team: {
    columns: {
      ownerId,
      open,
      name: { type: 'string' },
      score: { type: 'integer', nullable: true },
      secret: { type: 'string', nullable: true, writeOnly: true },
    },
    uniques: [['id'], ['name']],
    versioned: true,
  },
  Project: {
    columns: {
      ownerId,
      open,
      name: { type: 'string' },
      score: { type: 'integer', default: 3 },
      budget: { type: 'decimal', nullable: true },
    },
    uniques: [['name']],
    versioned: true,
    knownBy: 'name',
  },
  Task: {
    columns: {
      ownerId,
      open,
      name: { type: 'string', nullable: true },
      score: { type: 'integer', range: [0, 9] },
    },
    uniques: [['id'], ['name']],
    versioned: true,
  },
  Label: {
    columns: { ownerId, open, name: { type: 'string' }, score: { type: 'integer', nullable: true } },
    uniques: [['id'], ['ownerId', 'name']],
    versioned: false,
  },
};

/** Each comes after the tables that it refers to. */
export const TABLE_NAMES: readonly TableName[] = ['Team', 'Project', 'Label', 'Task'];

export const PARENTS: readonly Parent[] = (
  [
    ['Project', 'team', 'Team', 'projects', false, 'restrict'],
    ['Label', 'team', 'Team', 'labels', true, 'set null'],
    ['Task', 'project', 'Project', 'tasks', false, 'cascade'],
    ['Task', 'parent', 'Task', 'subtasks', true, 'set null'],
    ['Task', 'label', 'Label', 'tasks', true, 'restrict'],
  ] as const
).map(([table, name, target, inverse, nullable, onDelete]) => ({
  table,
  name,
  target,
  inverse,
  nullable,
  onDelete,
  column: `${name}Id`,
}));

/** Projects own the many-to-many. */
const LISTS: readonly List[] = [
  ...PARENTS.map((parent) => ({
    name: parent.inverse,
    table: parent.target,
    target: parent.table,
    inverse: parent.name,
    parent,
  })),
  { name: 'labels', table: 'Project', target: 'Label', inverse: 'projects' },
  { name: 'projects', table: 'Label', target: 'Project', inverse: 'labels' },
];

export const parentsOf = (table: TableName): Parent[] => PARENTS.filter((each) => each.table === table);
export const listsOf = (table: TableName): List[] => LISTS.filter((each) => each.table === table);

/** A member as `Task.project`, with the other end if it is a relation. */
export function endsOf(table: TableName, name: string): string[] {
  const parent = parentsOf(table).find((each) => each.name === name);
  const list = listsOf(table).find((each) => each.name === name);
  const other = parent ? `${parent.target}.${parent.inverse}` : list && `${list.target}.${list.inverse}`;
  return [`${table}.${name}`, ...(other ? [other] : [])];
}

/** The names of a table's columns and relations. */
export function membersOf(table: TableName): string[] {
  const relations = [...parentsOf(table), ...listsOf(table)];
  return [...Object.keys(TABLES[table].columns), ...relations.map(({ name }) => name)];
}

export interface Pivot {
  readonly Project: number;
  readonly Label: number;
}

/** All that is stored, in the order of the keys. */
export type State = Record<TableName, Row[]> & { pivots: Pivot[] };

export const CALLERS = { ann: { id: 1 }, bob: { id: 2 }, admin: { id: 3 }, anonymous: null };
export type CallerName = keyof typeof CALLERS;
export type Action = 'read' | 'create' | 'update' | 'delete';

/** What the rules say to one caller. A member is written `Task.score`. */
export interface Rights {
  readonly id: number | null;
  readonly rows: Record<TableName, Record<Action, boolean | Filter>>;
  readonly unwritable: readonly string[];
  readonly unreadable: readonly string[];
}

export type Policy = Record<CallerName, Rights>;

/** The fields to answer with, each with what is selected below it. */
export interface Selection {
  readonly [name: string]: true | Selection;
}

export interface Arguments {
  id?: number;
  ifVersion?: number;
  input?: Input;
  inputs?: Input[];
  increment?: Input;
  update?: Input;
  /** The fields of a unique key, joined by `_`. */
  on?: string;
  filter?: Filter;
  atMost?: number;
}

export interface Mutation {
  readonly verb: 'create' | 'update' | 'delete' | 'upsert';
  readonly many: boolean;
  readonly table: TableName;
  readonly args: Arguments;
  readonly selection: Selection;
}

export interface Links {
  create?: Input[];
  connect?: { id: number }[];
  disconnect?: { id: number }[];
  update?: { key: { id: number }; input: Input; ifVersion?: number }[];
  delete?: { id: number }[];
}
