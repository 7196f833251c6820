import type { Random } from '../../../../seeds/random';
import {
  CALLERS,
  membersOf,
  parentsOf,
  TABLE_NAMES,
  TABLES,
  type Filter,
  type Policy,
  type Rights,
  type Row,
  type State,
  type TableName,
} from '../world';
import { anyFilter, ME } from './filters';
import { validValue } from './values';

const ACTIONS = ['read', 'create', 'update', 'delete'] as const;
const ROW_COUNTS = { Team: 7, Project: 7, Label: 8, Task: 14 };

/** One rule's verdict for each caller. */
function randomRule(random: Random, table: TableName, strictness: number): Record<string, boolean | Filter> {
  const rule = random.chance(strictness) ? JSON.stringify(anyFilter(random, table, ME)) : 'true';
  const verdictFor = (id: number): boolean | Filter => JSON.parse(rule.replaceAll(`"${ME}"`, String(id)));
  return {
    ann: verdictFor(CALLERS.ann.id),
    bob: !random.chance(0.08) && verdictFor(CALLERS.bob.id),
    admin: random.chance(0.7) || verdictFor(CALLERS.admin.id),
    anonymous: !random.chance(0.25) && verdictFor(0),
  };
}

export function randomPolicy(random: Random): Policy {
  const strictness = random.pick([0.3, 0.6, 0.9]);
  const rules = TABLE_NAMES.map((table) => ACTIONS.map(() => randomRule(random, table, strictness)));
  const members = TABLE_NAMES.flatMap((table) =>
    membersOf(table)
      .filter((name) => name !== 'name')
      .map((name) => `${table}.${name}`),
  );
  const rightsOf = (caller: string): Rights => ({
    id: CALLERS[caller]?.id ?? null,
    rows: Object.fromEntries(
      TABLE_NAMES.map((table, at) => [
        table,
        Object.fromEntries(ACTIONS.map((action, index) => [action, rules[at]![index]![caller]])),
      ]),
    ) as Rights['rows'],
    unwritable: members.filter(() => caller !== 'admin' && random.chance(0.04)),
    unreadable: caller !== 'admin' && random.chance(0.25) ? ['Project.budget'] : [],
  });
  return Object.fromEntries(Object.keys(CALLERS).map((caller) => [caller, rightsOf(caller)])) as Policy;
}

export function randomState(random: Random): State {
  const state = { pivots: [] } as unknown as State;
  for (const table of TABLE_NAMES) {
    const { columns, versioned } = TABLES[table];
    state[table] = [];
    for (let id = 1; id <= ROW_COUNTS[table]; id++) {
      const row: Row = { id, ...(versioned && { version: random.int(1, 3) }) };
      for (const [name, column] of Object.entries(columns)) {
        const value = name === 'name' ? `old${id}` : validValue(random, name, column);
        row[name] = column.type === 'decimal' && value !== null ? Number(value) : value;
      }
      for (const { column, target, nullable } of parentsOf(table)) {
        // The later rows of a table get no children, so that they can be deleted.
        const choices = state[target].slice(0, 4);
        const isNull = choices.length === 0 || (nullable && random.chance(0.4));
        row[column] = isNull ? null : random.pick(choices).id;
      }
      state[table].push(row);
    }
  }
  for (const project of state.Project)
    for (const label of state.Label)
      if (random.chance(0.25)) state.pivots.push({ Project: project.id, Label: label.id });
  return state;
}
