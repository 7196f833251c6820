import type { Referrer, Resource, Table, VersionColumn } from '../model/model';
import { bindResult, rowObject } from './bind-result';
import { bindRows } from './bind-rows';
import { and, exists, TRUE } from './logic';
import { fieldValue } from './members';
import type { Json, Read, Row, Source, Value } from './plan';
import { bindRoot, newBinder } from './plan-read';
import { inSource, storedValues, tableSource } from './relations';
import type { Among, RowOutput } from './request';
import { bindRule } from './rules';
import { newRow, newScope, within, type Binder, type PlanContext, type RowHandle } from './scope';
import type {
  AnswerRequest,
  Assignment,
  Cell,
  Chosen,
  ColumnInput,
  Guards,
  WriteRequest,
} from './write-request';

interface OnRows {
  readonly table: Table;
  readonly row: Row;
  readonly where: Value;
}

/** Raises the version of some rows, and changes nothing else. */
export interface Bump extends OnRows {
  readonly version: VersionColumn;
}

/** One statement of a write, bound to the model and to the caller's rules, in no dialect. */
export type WritePlan = OnRows & { readonly returning: Json | undefined } & (
    | {
        readonly kind: 'insert';
        readonly columns: readonly string[];
        readonly rows: readonly (readonly ColumnInput[])[];
        /** The new row's key, for the next statement to find it by. */
        readonly carried: readonly Value[];
      }
    | {
        readonly kind: 'update';
        readonly assignments: readonly Assignment[];
        readonly always: boolean;
        readonly version: VersionColumn | undefined;
      }
    | { readonly kind: 'delete'; readonly bumps: readonly Bump[] }
    | { readonly kind: 'unlink'; readonly cells: readonly (readonly [column: string, cell: Read<Cell>])[] }
    | { readonly kind: 'lock'; readonly order: readonly Value[] }
  );

export interface AnswerPlan extends Pick<AnswerRequest, 'isSure' | 'locks'> {
  /** Holds if the write may stand. */
  readonly stands: Value;
  readonly shown: (Json & { readonly kind: 'row' }) | undefined;
}

function writtenRow({ name }: Table, resource?: Resource): RowHandle {
  return { ...newRow(resource ?? { name, members: new Map() }, resource), row: { label: name, name } };
}

/** A statement that writes has no FROM clause, so the joins of its rules go into a subquery. */
function conditionOn(binder: Binder, written: RowHandle, chosen: Chosen, versions?: Among): Value {
  const { resource, rows, alsoAllowedTo, unrestricted = false } = chosen;
  const { among, ...others } = rows;
  // Without its resource, a row brings no rule with it.
  const bare = newScope(binder, { ...written, resource: undefined }, true);
  const named = (which: Among | undefined): Value =>
    bindRows(bare, resource, { among: which }, TRUE, false).source.where;
  const allowed = within(written, (row) => {
    const rule = alsoAllowedTo ? bindRule(binder, row, resource.rules[alsoAllowedTo]) : TRUE;
    return bindRows(newScope(binder, row, unrestricted), resource, others, rule, false).source.where;
  });
  return and([named(among), named(versions), allowed]);
}

/** Finds the rows that will lose a link by way of the deleted ones, so that no key need be passed as a value. */
function bumpOf(binder: Binder, chosen: Chosen, { table, version, columns, pivot }: Referrer): Bump {
  const { key } = chosen.resource;
  const { source } = bindRoot(chosen, binder);
  const refersToDeleted = (row: Row, names: readonly string[]): Value =>
    inSource(storedValues(row, key, names), source, storedValues(source.row, key));
  const { row } = writtenRow(table);
  if (!pivot) return { table, row, version, where: refersToDeleted(row, columns) };
  const link = newRow({ name: pivot.table.name, members: new Map() });
  const links: Source = tableSource(link, pivot.table, refersToDeleted(link.row, pivot.toColumns));
  // Columns that are matched as stored need a field only for its place.
  const places = columns.flatMap(() => key.slice(0, 1));
  const owners = storedValues(link.row, places, pivot.fromColumns);
  return { table, row, version, where: inSource(storedValues(row, places, columns), links, owners) };
}

/** Binds one statement of a write. With `guards`, it is the write's only one, and checks all that a read would have. */
export function planWrite(request: WriteRequest, context: PlanContext, guards?: Guards): WritePlan {
  const binder = newBinder({}, context);
  const guarded = and(guards?.targets.map((target) => exists(bindRoot(target, binder).source)) ?? []);
  const returning = (row: RowHandle, outputs: readonly RowOutput[]): Json =>
    rowObject(newScope(binder, row, true), outputs);
  if (request.kind === 'unlink') {
    return { ...request, row: writtenRow(request.table).row, where: TRUE, returning: undefined };
  }
  if (request.kind === 'insert') {
    const { resource, outputs = [] } = request.returning ?? {};
    const written = writtenRow(request.table, resource);
    const key = guards && resource ? resource.key : [];
    return {
      ...request,
      row: written.row,
      where: guarded,
      returning: resource && returning(written, outputs),
      carried: key.map((field) => fieldValue(newScope(binder, written, true), written, field)),
    };
  }
  const { chosen } = request;
  const { resource } = chosen;
  const written = writtenRow(resource.table, resource);
  const on = {
    table: resource.table,
    row: written.row,
    where: and([conditionOn(binder, written, chosen, guards?.versions), guarded]),
    returning: request.returning && returning(written, request.returning),
  };
  if (request.kind === 'lock') return { ...on, kind: 'lock', order: storedValues(written.row, resource.key) };
  if (request.kind === 'update')
    return { ...request, ...on, version: request.keepsVersion ? undefined : resource.writing?.version };
  const referrers = resource.writing?.referrers?.() ?? [];
  return { ...on, kind: 'delete', bumps: referrers.map((referrer) => bumpOf(binder, chosen, referrer)) };
}

export function planAnswer(request: AnswerRequest, context: PlanContext): AnswerPlan {
  const { resource, among, rule, outputs, isSure, locks } = request;
  const binder = newBinder(request, context);
  const rows = { among };
  const stands = rule
    ? exists(bindRoot({ resource, rows, alsoAllowedTo: rule, unrestricted: true }, binder).source)
    : TRUE;
  const shown = outputs && bindResult(bindRoot({ resource, rows }, binder), rows, { kind: 'row', outputs });
  return { stands, shown: shown as AnswerPlan['shown'], isSure, locks };
}
