import { badInput } from '../errors';
import { bindExpression } from './bind-expression';
import { followPath } from './bind-path';
import { bindRows, type BoundRows } from './bind-rows';
import { pathOf, type Expression } from './expression';
import { bindGroups } from './grouping';
import { count, isTrue, STRING } from './logic';
import { embeddedIsNull, memberOf } from './members';
import { bindPaging, type Paging } from './paging';
import type { Json, Source, Value } from './plan';
import { linked, storedValue } from './relations';
import type { PageOutput, Result, RowOutput, Rows } from './request';
import { bindRule } from './rules';
import { newRow, newScope, within, type Scope } from './scope';

function objectOf<Output extends { key: string }>(
  outputs: readonly Output[],
  bind: (output: Output) => Json,
): Json & { kind: 'object' } {
  return { kind: 'object', properties: outputs.map((output) => ({ key: output.key, json: bind(output) })) };
}

/** Outputs are built after the rows are ordered and cut, where no join can be added any more. */
function outputValue(scope: Scope, expression: Expression): Value {
  return within(scope.row, (row) =>
    bindExpression({ ...scope, row, variables: new Map([['$it', row]]) }, expression),
  );
}

export function rowObject(scope: Scope, outputs: readonly RowOutput[]): Json & { kind: 'object' } {
  return objectOf(outputs, (output) => bindRowOutput(scope, output));
}

function bindRowOutput(scope: Scope, output: RowOutput): Json {
  switch (output.kind) {
    case 'constant':
      return { kind: 'constant', value: output.value };
    case 'value':
      return { kind: 'value', value: outputValue(scope, output.expression), exact: output.exact };
    case 'object': {
      const { member } = output.embedded ? followPath(scope, pathOf(output.embedded)) : {};
      const nullWhen =
        member?.kind === 'embedded' && member.nullable ? embeddedIsNull(scope, scope.row, member) : undefined;
      return { ...rowObject(scope, output.outputs), nullWhen };
    }
    case 'private': {
      const outputs = output.fields.map((key): RowOutput => ({
        kind: 'value',
        key,
        expression: pathOf(key.split('/')),
      }));
      return rowObject({ ...scope, trusted: true }, outputs);
    }
    case 'stored': {
      const operand = storedValue(scope.row.row, output.field);
      return { kind: 'value', value: { kind: 'stored', operand, type: STRING, nullable: true } };
    }
    case 'allowed': {
      const rule = scope.row.resource?.rules[output.operation] ?? false;
      return { kind: 'value', value: isTrue(within(scope.row, (row) => bindRule(scope.binder, row, rule))) };
    }
    case 'related':
      return bindRelated(scope, output);
  }
}

function bindRelated(parent: Scope, { relation: name, rows, result }: RowOutput & { kind: 'related' }): Json {
  const relation = memberOf(parent, parent.row, parent.row.shape, { name });
  if (relation.kind !== 'relation') throw badInput(`'${relation.name}' is not a relation.`);
  const { target, link } = relation;
  const row = newRow(target, target);
  const scope = newScope(parent.binder, row, parent.trusted);
  parent.binder.multiplies ||= relation.many;
  const single = link.kind === 'direct' && link.owning;
  return bindResult(
    bindRows(scope, target, rows, linked(parent, parent.row, relation, row), single),
    rows,
    result,
  );
}

function bindPageOutput(
  { scope, source }: BoundRows,
  counted: Source,
  paging: Paging,
  output: PageOutput,
): Json {
  switch (output.kind) {
    case 'constant':
      return { kind: 'constant', value: output.value };
    case 'items':
      return { kind: 'items', json: rowObject(scope, output.outputs) };
    case 'totalCount':
      return { kind: 'summary', json: { kind: 'value', value: count(counted) } };
    case 'hasNextPage':
      return { kind: 'hasNextPage' };
    case 'endCursor':
      return { kind: 'endCursor', fingerprint: paging.fingerprint, byPosition: paging.byPosition };
    case 'aggregate': {
      const groups = bindGroups(scope, source, output.values);
      const json = rowObject(newScope(scope.binder, groups.row, scope.trusted), output.outputs);
      return {
        kind: 'summary',
        json: output.values.length > 0 ? { kind: 'row', source: groups.source, json } : json,
      };
    }
  }
}

/** The JSON that a request asks of some rows. */
export function bindResult(bound: BoundRows, rows: Rows, result: Result): Json {
  const { scope } = bound;
  if (result.kind === 'row')
    return { kind: 'row', source: bound.source, json: rowObject(scope, result.outputs) };
  // Counting needs none of the joins that the order is about to add.
  const counted = { ...bound.source, joins: [...bound.source.joins] };
  const paging = bindPaging(bound, rows);
  const json: Json =
    result.kind === 'list'
      ? { kind: 'items', json: rowObject(scope, result.outputs) }
      : objectOf(result.outputs, (output) => bindPageOutput(bound, counted, paging, output));
  return { kind: 'page', source: bound.source, slice: paging.slice, json };
}
