import { badInput } from '../errors';
import { fieldsOf, type Field, type FilterObject, type Key, type Resource } from '../model/model';
import { isComparable } from '../model/scalar-type';
import { parseValue } from '../model/values';
import { bindCondition } from './bind-expression';
import { bindFilter, checkNothingIsEmpty } from './bind-filter';
import { bindSearch } from './bind-search';
import type { Expression } from './expression';
import { fenced } from './fence';
import { bindGroups } from './grouping';
import { listInput, toInput, type PlanInput, type RequestValues } from './input';
import { and, BOOLEAN, compare, FALSE, parameter, TRUE } from './logic';
import { fieldValue } from './members';
import type { Source, Value } from './plan';
import { storedValues, tableSource } from './relations';
import type { Among, Rows } from './request';
import { mayUse, visibility } from './rules';
import type { Scope } from './scope';

/** A collection after its conditions and grouping, before it is ordered and cut. */
export interface BoundRows {
  readonly scope: Scope;
  readonly source: Source;
  readonly tieBreakers: readonly Value[];
  /** Whether no two rows have the same tie-breakers. */
  readonly unique: boolean;
}

function hasKey(scope: Scope, fields: readonly Field[], keys: readonly Key[]): Value {
  const [only, second] = keys;
  if (!only) return FALSE;
  const valueIn = (key: Key, { name, type }: Field): PlanInput =>
    toInput(key[name]).map((raw) => parseValue(type, raw, ` for '${name}'`));
  const stored = (field: Field): Value => fieldValue(scope, scope.row, field);
  if (!second)
    return and(
      fields.map((field) => compare('eq', stored(field), parameter(valueIn(only, field), field.type))),
    );
  const lists = fields.map((field) => listInput(keys.map((key) => valueIn(key, field))).read);
  return { kind: 'in', operands: fields.map(stored), lists, type: BOOLEAN, nullable: true };
}

function isAmong(scope: Scope, { table }: Resource, among: Among): Value {
  const { fields } = among;
  const maybe = { type: BOOLEAN, nullable: true };
  if (among.by === 'stored') {
    const operands = storedValues(scope.row.row, fields);
    return { ...maybe, kind: 'inStored', table, operands, tuples: among.tuples };
  }
  const operands = fields.map((field) => fieldValue(scope, scope.row, field));
  if (among.by === 'values') {
    const lists = fields.map(
      (_, index) => (request: RequestValues) => among.tuples(request).map((tuple) => tuple[index]),
    );
    return { ...maybe, kind: 'in', operands, lists };
  }
  const wanted = ({ type }: Value, position: number): Value =>
    among.by === 'carried'
      ? { kind: 'carried', position, type, nullable: false }
      : { kind: 'parameter', read: (request) => among.tuples(request)[0]?.[position], type, nullable: false };
  return and(operands.map((operand, position) => compare('eq', operand, wanted(operand, position))));
}

function withComputed(scope: Scope, { compute = [] }: Rows): Scope {
  const computed = new Map<string, Expression>();
  for (const { name, expression } of compute) {
    if (computed.has(name) || scope.row.shape.members.has(name)) {
      throw badInput(`The name '${name}' is taken. Choose another for the computed value.`);
    }
    computed.set(name, expression);
  }
  return { ...scope, computed };
}

function conditionOf(scope: Scope, { filter, where }: { filter?: FilterObject; where?: Expression }): Value {
  return and([filter ? bindFilter(scope, filter) : TRUE, where ? bindCondition(scope, where) : TRUE]);
}

function tieBreakersOf(scope: Scope, resource: Resource): readonly Field[] {
  if (resource.key.length > 0) return resource.key;
  return fieldsOf(resource).filter(({ type, read }) => isComparable(type) && mayUse(scope.binder, read));
}

/** `given` holds for the rows that the place in the request leads to; `single`, for at most one. */
export function bindRows(
  start: Scope,
  resource: Resource,
  rows: Rows,
  given: Value,
  single: boolean,
): BoundRows {
  const scope = withComputed(start, rows);
  const { binder, row, trusted } = scope;
  if (rows.strictFilter) checkNothingIsEmpty(rows.filter);
  const condition = and([
    conditionOf(scope, rows),
    rows.search === undefined ? TRUE : bindSearch(scope, rows.search),
  ]);
  const allowed = and([
    given,
    rows.keys ? hasKey(scope, resource.key, rows.keys) : TRUE,
    rows.among ? isAmong(scope, resource, rows.among) : TRUE,
    visibility(binder, row, trusted),
  ]);
  const where = and([allowed, fenced(allowed, row.joins, condition)]);
  const isIndexed = resource.key.every(
    ({ source }) => source.kind === 'column' && source.storage === 'uniform',
  );
  const hasOneKey =
    rows.keys?.length === 1 ||
    (rows.among?.fields === resource.key && ['value', 'carried'].includes(rows.among.by));
  const source = tableSource(row, resource.table, where, single || (isIndexed && hasOneKey));
  if (!rows.group) {
    const tieBreakers = tieBreakersOf(scope, resource).map((field) => fieldValue(scope, row, field));
    return { scope, source, tieBreakers, unique: resource.key.length > 0 };
  }
  const groups = bindGroups(scope, source, rows.group.values);
  const grouped: Scope = {
    ...scope,
    row: groups.row,
    variables: new Map([['$it', groups.row]]),
    computed: new Map(),
  };
  return {
    scope: grouped,
    source: { ...groups.source, where: fenced(TRUE, [], conditionOf(grouped, rows.group)) },
    tieBreakers: groups.key.map((field) => fieldValue(grouped, groups.row, field)),
    unique: true,
  };
}
