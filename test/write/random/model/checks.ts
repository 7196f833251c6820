import { DECIMAL, parentsOf, TABLES, TEXT_LENGTH, type Column, type Value } from '../world';
import { withNested, type Step } from './steps';
import { denied, Refusal } from './verdicts';
import type { View } from './view';

function isValid({ type, nullable, range }: Column, value: Value): boolean {
  if (value === null) return nullable === true;
  if (type === 'string') return [...(value as string)].length <= TEXT_LENGTH;
  if (type === 'boolean') return true;
  const { precision, scale } = DECIMAL;
  if (type === 'decimal')
    return new RegExp(`^-?\\d{1,${precision - scale}}(\\.\\d{1,${scale}})?$`).test(`${value}`);
  const [min, max] = range ?? [-(2 ** 31), 2 ** 31 - 1];
  return (value as number) >= min && (value as number) <= max;
}

/** Refuses a change of visible rows that are outside their rule, or at another version. */
export function checkExisting(
  view: View,
  steps: readonly Pick<Step, 'table' | 'action' | 'id' | 'ifVersion'>[],
): void {
  const found = steps.flatMap((step) => {
    const row = view.visibleRow(step.table, step.id);
    return row ? { ...step, row } : [];
  });
  if (found.some(({ action, table, row }) => !view.allows(action, table, row)))
    throw denied(view.rights, 'rule before the change');
  if (found.some(({ ifVersion, row }) => ifVersion !== undefined && ifVersion !== row.version))
    throw new Refusal('another version', 'VERSION_MISMATCH');
}

interface Problem {
  readonly reason: string;
  /** It may show only as rows are written, and so after a conflict. */
  readonly isLate?: boolean;
}

function* valueProblems(view: View, { table, action, values, parents, inherited }: Step): Generator<Problem> {
  for (const [name, column] of Object.entries(TABLES[table].columns)) {
    if (name in values && !isValid(column, values[name]!)) yield { reason: 'invalid value' };
    if (action === 'create' && !(name in values) && !column.nullable && column.default === undefined)
      yield { reason: 'missing value' };
  }
  for (const parent of parentsOf(table)) {
    const key = values[parent.column];
    const isFilled = parent === inherited || parents.some((each) => each.parent === parent);
    if (key != null && !view.visibleRow(parent.target, key)) {
      const isLate = view.rights.rows[parent.target].read === true;
      yield { reason: view.row(parent.target, key) ? 'hidden parent' : 'missing parent', isLate };
    }
    if (!parent.nullable && (key === null || (action === 'create' && key === undefined && !isFilled)))
      yield { reason: 'no parent' };
  }
}

function* linkProblems(view: View, steps: readonly Step[]): Generator<Problem> {
  const claims = new Map<string, Step>();
  for (const owner of steps) {
    for (const { list, connect, disconnect, update, delete: deleted } of owner.lists) {
      const linked = owner.id === undefined ? [] : view.linked(list, owner.id);
      const isLinked = ({ id }: Step): boolean => linked.some((row) => row.id === id);
      if (![...update, ...deleted].every(isLinked)) yield { reason: "not this parent's" };
      if (!list.parent) continue;
      if (!list.parent.nullable && disconnect.some(isLinked)) yield { reason: 'orphan', isLate: true };
      for (const { id } of connect) {
        const child = `${list.table}.${list.name} ${id}`;
        if ((claims.get(child) ?? owner) !== owner) yield { reason: 'two parents' };
        claims.set(child, owner);
      }
    }
  }
}

/** What is wrong with the input, given the rows as they are before the mutation. */
export function problemsOf(view: View, roots: readonly Step[]): Problem[] {
  const steps = withNested(roots);
  return [
    ...steps
      .filter(({ table, id }) => id !== undefined && !view.visibleRow(table, id))
      .map(({ table, id }) => ({ reason: view.row(table, id) ? 'hidden nested row' : 'missing nested row' })),
    ...steps.flatMap((step) => [...valueProblems(view, step)]),
    ...linkProblems(view, steps),
  ];
}
