import { columnOf } from '../model/foreign-keys';
import type { Field, Link, Relation, Table } from '../model/model';
import { fenced } from './fence';
import { and, BOOLEAN, compareTuples, count, exists, isNull, isTrue, not, onlyIf, or, TRUE } from './logic';
import type { ColumnValue, Row, Source, Value } from './plan';
import { visibility } from './rules';
import { countNode, newRow, within, type RowHandle, type Scope } from './scope';

/** Keys are matched as stored, so that indexes serve them whatever reading them would convert. */
export function storedValue(row: Row, field: Field, name = columnOf(field)): ColumnValue {
  const column = { kind: 'column', name, storage: 'uniform' } as const;
  return { kind: 'column', row, column, type: field.type, nullable: true };
}

export function storedValues(row: Row, fields: readonly Field[], names?: readonly string[]): ColumnValue[] {
  return fields.map((field, index) => storedValue(row, field, names?.[index]));
}

export function tableSource(row: RowHandle, table: Table, where: Value, single = false): Source {
  return { row: row.row, from: { kind: 'table', table }, joins: row.joins, where, single };
}

export function inSource(operands: Value[], source: Source, selected: Value[]): Value {
  return { kind: 'inSource', operands, source, selected, type: BOOLEAN, nullable: true };
}

function directLink({ link, name }: Relation): Extract<Link, { kind: 'direct' }> {
  if (link.kind !== 'direct') throw new Error(`The relation '${name}' must have a direct link.`);
  return link;
}

/** Holds for the `target` rows that `relation` leads to from `from`. */
export function linked(scope: Scope, from: RowHandle, relation: Relation, target: RowHandle): Value {
  const { link } = relation;
  if (link.kind === 'direct') {
    return compareTuples('eq', storedValues(target.row, link.to), storedValues(from.row, link.from));
  }
  if (link.kind === 'pivot') {
    const pivot = newRow({ name: link.table.name, members: new Map() });
    const ownRows = compareTuples(
      'eq',
      storedValues(pivot.row, link.from, link.fromColumns),
      storedValues(from.row, link.from),
    );
    const targets = storedValues(pivot.row, link.to, link.toColumns);
    return inSource(storedValues(target.row, link.to), tableSource(pivot, link.table, ownRows), targets);
  }
  const last = directLink(link.second);
  const middle = relatedSource(scope, from, link.first, () => TRUE);
  return inSource(storedValues(target.row, last.to), middle, storedValues(middle.row, last.from));
}

/** The visible rows at the other end of a relation that meet a condition. */
function relatedSource(
  scope: Scope,
  from: RowHandle,
  relation: Relation,
  condition: (row: RowHandle) => Value,
): Source {
  const { binder, trusted } = scope;
  const row = newRow(relation.target, relation.target);
  const allowed = and([linked(scope, from, relation, row), visibility(binder, row, trusted)]);
  const matches = condition(row);
  return tableSource(row, relation.target.table, and([allowed, fenced(allowed, row.joins, matches)]));
}

/** Joins the visible row at the other end of a to-one relation, once however often it is named. */
export function joinedRow(scope: Scope, from: RowHandle, relation: Relation): RowHandle {
  const cacheKey = `${String(scope.trusted)} ${relation.name}`;
  const known = from.joined.get(cacheKey);
  if (known) return known;
  countNode(scope);
  const { target } = relation;
  const found = newRow(target, target);
  const visible = within(found, (row) => visibility(scope.binder, row, scope.trusted));
  const present = and(
    storedValues(found.row, directLink(relation).to.slice(0, 1)).map((key) => not(isNull(key))),
  );
  from.joins.push({
    row: found.row,
    table: target.table,
    on: and([linked(scope, from, relation, found), visible]),
    allowed: scope.trusted ? TRUE : or([not(present), visible]),
  });
  const joined = { ...found, joins: from.joins, present };
  from.joined.set(cacheKey, joined);
  return joined;
}

/** What can be asked of a to-many relation. Each answer is null where `from` itself is missing. */
export function quantify(
  scope: Scope,
  from: RowHandle,
  relation: Relation,
  question: 'any' | 'all' | 'count',
  condition: (row: RowHandle) => Value,
): Value {
  if (question === 'all') {
    const exceptions = relatedSource(scope, from, relation, (row) => not(isTrue(condition(row))));
    return onlyIf(from.present, not(exists(exceptions)));
  }
  const matches = relatedSource(scope, from, relation, condition);
  return onlyIf(from.present, question === 'any' ? exists(matches) : count(matches));
}
