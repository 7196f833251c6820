import type { Resource } from '../../model/model';
import { shapeOf } from '../../query/input';
import type { Cell, WriteRequest } from '../../query/write-request';
import type { Outcome } from '../../sql/database';
import { inRuns } from '../batches';
import { notWritten } from '../issues';
import { foundOutputs, namingOf, type Found } from '../keys';
import { foundOf, type InputRow } from '../parse/row';
import type { Write } from '../write-call';
import type { Batch } from './batch';
import type { ColumnsOf, ColumnValue } from './columns';
import { assignmentsOf, cellsOf, haveOneSignature, inputsOf, signatureOf } from './sql-requests';
import { amongFound, filterInputs, send, type Sending } from './statements';

interface Filled {
  readonly row: InputRow;
  readonly columns: readonly ColumnValue[];
}

/** Few sizes of statement, so that each is prepared once. The largest keeps within SQLite's 32,766 parameters. */
const INSERT_SIZES = [256, 64, 16, 4, 1];
const MOST_CELLS = 30_000;

function foundIn({ rows }: Outcome): Found[] {
  return JSON.parse(`[${rows.join()}]`) as Found[];
}

function inInsertSizes(run: readonly [Filled, ...Filled[]]): Filled[][] {
  const width = run[0].columns.length;
  // `DEFAULT VALUES` makes one row.
  const sizes = INSERT_SIZES.filter((size) => size === 1 || (width > 0 && size * width <= MOST_CELLS));
  const parts: Filled[][] = [];
  for (let start = 0; start < run.length;) {
    const size = sizes.find((each) => each <= run.length - start) ?? 1;
    parts.push(run.slice(start, (start += size)));
  }
  return parts;
}

export function insertRequest(
  resource: Resource,
  columns: readonly ColumnValue[],
  count: number,
): WriteRequest {
  const { isBlind, isRewritten } = resource.writing ?? {};
  return {
    kind: 'insert',
    table: resource.table,
    columns: columns.map(({ column }) => column),
    rows: Array.from({ length: count }, (_, index) => inputsOf(columns, index * columns.length)),
    returning: isBlind || isRewritten ? undefined : { resource, outputs: foundOutputs(resource) },
  };
}

/** Rows go in the order of the input, so that counters number them in it. */
export async function insertRows(
  write: Write,
  { resource, rows }: Batch,
  columnsOf: ColumnsOf,
): Promise<void> {
  const filled = rows.map((row) => ({ row, columns: columnsOf(row) }));
  const parts = inRuns(filled, (a, b) => haveOneSignature(a.columns, b.columns)).flatMap(inInsertSizes);
  const sendings = parts.map((part): Sending => {
    const { columns } = part[0] as Filled;
    const cells: Cell[] = [];
    for (const each of part) cellsOf(each.columns, cells);
    const key = `insert ${String(part.length)} ${signatureOf(columns)}`;
    return {
      subject: resource,
      key,
      parameters: { cells },
      request: () => insertRequest(resource, columns, part.length),
    };
  });
  for (const [index, outcome] of (await send(write, sendings)).entries()) {
    const part = parts[index] as Filled[];
    const made = foundIn(outcome);
    for (const [position, { row }] of part.entries()) {
      row.outcome = outcome.count === part.length ? 'written' : 'blocked';
      if (row.outcome === 'written' && made[position]) row.place(made[position]);
    }
  }
}

/** Marks the rows that a statement reached, and gives the others. */
function reach(
  resource: Resource,
  rows: readonly InputRow[],
  outcome: Outcome,
  mark: InputRow['outcome'],
): InputRow[] {
  const { handleOf } = namingOf(resource);
  const isAll = outcome.count >= rows.length;
  const reached = new Set(isAll ? [] : foundIn(outcome).map(handleOf));
  return rows.filter((row) => {
    row.outcome = isAll || reached.has(handleOf(foundOf(row))) ? mark : 'blocked';
    return row.outcome === 'blocked';
  });
}

/** Without `RETURNING`, only a statement of its own tells what became of a row. */
function mayShareStatement({ writing }: Resource): boolean {
  return !writing?.isRewritten;
}

function named(resource: Resource, rows: readonly InputRow[]): unknown[][][] {
  return [rows.map(foundOf).map(namingOf(resource).tupleOf)];
}

/** Rows that get the same values share a statement. With `keepsVersion`, it completes a change that is counted already. */
export async function updateRows(
  write: Write,
  batch: Batch,
  columnsOf: ColumnsOf,
  keepsVersion = false,
): Promise<void> {
  const { resource } = batch;
  const filled = batch.rows.map((row) => ({ row, columns: columnsOf(row) }));
  const areSame = ({ columns: a }: Filled, { columns: b }: Filled): boolean =>
    mayShareStatement(resource) &&
    haveOneSignature(a, b) &&
    a.every(({ cell }, index) => cell === b[index]?.cell);
  const sendingFor = (
    columns: readonly ColumnValue[],
    rows: readonly InputRow[],
    isIdle: boolean,
  ): Sending => ({
    subject: resource,
    key: `update ${String(isIdle)} ${String(keepsVersion)} ${signatureOf(columns)}`,
    parameters: { cells: cellsOf(columns), lists: named(resource, rows) },
    request: () => ({
      kind: 'update',
      chosen: { resource, rows: { among: amongFound(resource) }, unrestricted: true },
      ...assignmentsOf(columns),
      keepsVersion,
      returning: isIdle || mayShareStatement(resource) ? foundOutputs(resource) : undefined,
    }),
    compile: isIdle ? (compiler, plan) => compiler.unchanged(plan) : undefined,
  });
  const runs = inRuns(
    filled.filter(({ columns }) => columns.some(({ field }) => field)),
    areSame,
  ).map((run) => ({ columns: run[0].columns, rows: run.map(({ row }) => row) }));
  const outcomes = await send(
    write,
    runs.map(({ columns, rows }) => sendingFor(columns, rows, false)),
  );
  const left = runs
    .map(({ columns, rows }, index) => ({
      columns,
      rows: reach(resource, rows, outcomes[index] as Outcome, 'written'),
    }))
    .filter(({ columns, rows }) => rows.length > 0 && !assignmentsOf(columns).always);
  const idle = await send(
    write,
    left.map(({ columns, rows }) => sendingFor(columns, rows, true)),
  );
  for (const [index, { rows }] of left.entries()) reach(resource, rows, idle[index] as Outcome, undefined);
}

/** Raises the version of rows, and changes nothing else. */
export async function bumpVersions(
  write: Write,
  resource: Resource,
  rows: readonly InputRow[],
): Promise<void> {
  const chosen = { resource, rows: { among: amongFound(resource) }, unrestricted: true };
  const request = (): WriteRequest => ({ kind: 'update', chosen, assignments: [], always: true });
  const [outcome] = await send(write, [
    { subject: resource, key: 'bump', parameters: { lists: named(resource, rows) }, request },
  ]);
  const count = new Set(rows.map(foundOf).map(namingOf(resource).handleOf)).size;
  if ((outcome?.count ?? 0) < count) throw notWritten(resource, 'update');
}

function deletion(write: Write, { resource, filter }: Batch, rows: readonly InputRow[]): Sending {
  // What was checked of a row that could not be locked may no longer hold, so the statement asks again.
  const asksAgain = rows.some((row) => foundOf(row).isLocked === false);
  const underRules = asksAgain && !write.trusted;
  const condition = asksAgain ? filter : undefined;
  return {
    subject: resource,
    key: `delete ${String(underRules)} ${shapeOf(condition)}`,
    parameters: { lists: named(resource, rows), filter: condition },
    request: () => ({
      kind: 'delete',
      chosen: {
        resource,
        rows: { among: amongFound(resource), filter: condition && filterInputs(condition) },
        ...(underRules ? { alsoAllowedTo: 'delete' } : { unrestricted: true }),
      },
      returning: mayShareStatement(resource) ? foundOutputs(resource) : undefined,
    }),
  };
}

export async function deleteRows(write: Write, batch: Batch): Promise<void> {
  const { resource } = batch;
  const groups = mayShareStatement(resource) ? [batch.rows] : batch.rows.map((row) => [row]);
  const outcomes = await send(
    write,
    groups.map((rows) => deletion(write, batch, rows)),
  );
  for (const [index, rows] of groups.entries()) reach(resource, rows, outcomes[index] as Outcome, 'written');
}

/** Bumps the rows that will lose a link when a batch is deleted in another way. {@link deleteRows} does so itself. */
export async function bumpReferrers(write: Write, batch: Batch): Promise<void> {
  if (!batch.resource.writing?.referrers?.().length) return;
  const sending = deletion(write, batch, batch.rows);
  await send(write, [
    {
      ...sending,
      key: `before ${sending.key}`,
      compile: (compiler, plan) => compiler.inTransaction(plan).slice(0, -1),
    },
  ]);
}
