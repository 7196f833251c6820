// The stored rows, written and read by plain SQL.

import type { Orm } from '../../../src/orm/open';
import { databaseKind } from '../../support/database';
import { TABLE_NAMES, TABLES, type Pivot, type Row, type State, type TableName, type Value } from './world';

const columnOf = (name: string): string => name.replace('Id', '_id');

export async function createTables(orm: Orm): Promise<void> {
  await orm.schema.createSchema();
  // Beyond the ids that `writeState` gives. SQLite sees to that itself.
  if (databaseKind === 'postgres') await orm.em.execute('alter sequence project_id_seq restart with 50');
}

async function insert(orm: Orm, table: string, rows: readonly Record<string, Value>[]): Promise<void> {
  if (!rows[0]) return;
  const names = Object.keys(rows[0]);
  const tuples = rows.map(() => `(${names.map(() => '?').join()})`);
  await orm.em.execute(
    `insert into ${table} (${names.map(columnOf).join()}) values ${tuples.join()}`,
    rows.flatMap((row) => names.map((name) => row[name])),
  );
}

export async function writeState(orm: Orm, state: State): Promise<void> {
  for (const table of TABLE_NAMES.toReversed()) await orm.em.execute(`delete from ${table}`);
  for (const table of TABLE_NAMES) await insert(orm, table, state[table]);
  const pivots = state.pivots.map(({ Project, Label }) => ({ projectId: Project, labelId: Label }));
  await insert(orm, 'project_labels', pivots);
}

function rowFrom(table: TableName, stored: Record<string, Value>): Row {
  return Object.fromEntries(
    Object.entries(stored).map(([column, value]) => {
      const convert = { boolean: Boolean, decimal: Number }[TABLES[table].columns[column]?.type as string];
      return [column.replace('_id', 'Id'), convert && value !== null ? convert(value) : value];
    }),
  ) as Row;
}

export async function readState(orm: Orm): Promise<State> {
  const pivots = await orm.em.execute<Pivot[]>(
    'select project_id as "Project", label_id as "Label" from project_labels order by 1, 2',
  );
  const state = { pivots: Array.from(pivots, (pivot) => ({ ...pivot })) } as State;
  for (const table of TABLE_NAMES) {
    const rows = await orm.em.execute(`select * from ${table} order by id`);
    state[table] = Array.from(rows, (row) => rowFrom(table, row));
  }
  return state;
}
