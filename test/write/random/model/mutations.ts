import { type Arguments, type Input, type Mutation, type Row, type TableName } from '../world';
import { checkExisting } from './checks';
import type { Step, StepReader } from './steps';
import { denied, Refusal } from './verdicts';
import type { View } from './view';

function chosenRows(view: View, { verb, many, table, args }: Mutation): Row[] {
  const action = verb as 'update' | 'delete';
  if (many) {
    const rows = view.changeable(action, table, args.filter);
    if (rows.length > args.atMost!) throw new Refusal('more than atMost', 'BAD_USER_INPUT');
    return rows;
  }
  const row = view.visibleRow(table, args.id);
  if (!row) throw new Refusal(view.row(table, args.id) ? 'hidden row' : 'missing row', 'NOT_FOUND');
  checkExisting(view, [{ table, action, id: row.id, ifVersion: args.ifVersion }]);
  return [row];
}

function updateStep(
  view: View,
  reader: StepReader,
  table: TableName,
  row: Partial<Row>,
  args: Arguments,
): Step {
  const step = reader.step(table, 'update', row.id, args.input);
  for (const [name, amount] of Object.entries(args.increment ?? {})) {
    if (amount === null) continue;
    reader.checkWritable(table, name);
    if (view.rights.unreadable.includes(`${table}.${name}`)) throw denied(view.rights, 'field rule');
    if (name in step.values) reader.problems.push('set and incremented');
    const thousandths = (value: unknown): number => Math.round(Number(value) * 1000);
    if (row[name] != null) step.values[name] = (thousandths(row[name]) + thousandths(amount)) / 1000;
  }
  return step;
}

function upsertSteps(view: View, reader: StepReader, { table, args }: Mutation): Step[] {
  const inputs = args.inputs ?? [args.input!];
  const names = args.on!.split('_');
  // Giving a value to look for takes the right to write it, whether or not a row has it.
  for (const name of names) if (inputs.some((input) => name in input)) reader.checkWritable(table, name);
  const keys = inputs.map((input) =>
    names.map((name) => ({ ownerId: view.rights.id, ...input })[name] ?? null),
  );
  if (keys.flat().includes(null)) throw new Refusal('upsert without its key', 'BAD_USER_INPUT');
  if (new Set(keys.map(String)).size < keys.length) reader.problems.push('one key twice');
  const rows = keys.map((key) => {
    const row = view.state[table].find((each) => names.every((name, index) => each[name] === key[index]));
    return view.visibleRow(table, row?.id);
  });
  checkExisting(
    view,
    rows.map((row) => ({ table, action: 'update', id: row?.id })),
  );
  const withoutKey = (input: Input): Input =>
    Object.fromEntries(Object.entries(input).filter(([name]) => !names.includes(name)));
  return inputs.map((input, index) =>
    rows[index]
      ? reader.step(table, 'update', rows[index].id, args.update ?? withoutKey(input))
      : reader.step(table, 'create', undefined, input),
  );
}

/** A step for each row that the mutation itself writes, in the order of its answer. */
export function rootSteps(view: View, reader: StepReader, mutation: Mutation): Step[] {
  const { verb, table, args } = mutation;
  if (verb === 'upsert') return upsertSteps(view, reader, mutation);
  if (verb === 'create')
    return (args.inputs ?? [args.input!]).map((input) => reader.step(table, 'create', undefined, input));
  const rows = chosenRows(view, mutation);
  if (verb === 'delete') return rows.map(({ id }) => reader.step(table, 'delete', id));
  // An input that could suit no row is refused even where none matches.
  if (rows.length === 0) updateStep(view, reader, table, {}, args);
  return rows.map((row) => updateStep(view, reader, table, row, args));
}
