import type { Session } from '../engine/session';
import { ApiError } from '../errors';
import { parseResultJson, stringifyExact } from '../http/exact-json';
import type { Key, Resource } from '../model/model';
import { inWords } from '../model/names';
import { checkCost, fieldCost, readCost } from '../query/cost';
import type { Assumptions, RequestValues } from '../query/input';
import type { ReadRequest, RowOutput } from '../query/request';
import { ruleResult } from '../query/rules';
import type { Statement } from '../sql/compile';
import { foundOutputs, namingOf, type Found } from './keys';
import type { Selection } from './mutation';
import { byFound } from './plan/find-rows';
import { among, cachedPlan, withParameters } from './store/statements';

/** Builds a row's JSON from its key. */
export type FromKey = (key: Key) => string;

/** Whether the caller sees every row that exists. */
export function seesAll(resource: Resource, values: RequestValues): boolean {
  return resource.scope === undefined && ruleResult(resource.rules.read, values) === true;
}

/** A selection such as `{ id }` needs no statement, where a key has only one spelling. */
export function fromKey({ key: fields }: Resource, outputs: readonly RowOutput[]): FromKey | undefined {
  const plain = fields.filter(({ type }) => ['int', 'bigint', 'uuid'].includes(type.kind));
  const parts = outputs.map((output): FromKey | undefined => {
    const label = `${JSON.stringify(output.key)}:`;
    if (output.kind === 'constant') return () => label + JSON.stringify(output.value);
    const segments =
      output.kind === 'value' && output.expression.kind === 'path' ? output.expression.segments : [];
    const field = segments.length === 1 ? plain.find(({ name }) => name === segments[0]?.name) : undefined;
    return field && ((key) => label + JSON.stringify(key[field.name]));
  });
  return parts.every((part) => part !== undefined)
    ? (key) => `{${parts.map((part) => part(key)).join()}}`
    : undefined;
}

/** Prices a selection for one row. Another server may be running the schema, without the checks of ours. */
export function priced(
  { engine: { limits } }: Session,
  resource: Resource,
  outputs: readonly RowOutput[],
  assumptions: Assumptions,
): (values: RequestValues) => number {
  const cost = readCost({ resource, rows: {}, result: { kind: 'row', outputs } }, limits);
  assumptions.pin(cost.map((each) => (checkCost(each, limits), true)));
  return cost.read;
}

/** The JSON of those of some rows that the caller may see, in their order, as the open transaction has them. */
export async function show(
  session: Session,
  resource: Resource,
  rows: readonly Found[],
  selection: Selection,
): Promise<string[]> {
  if (rows.length === 0 || ruleResult(resource.rules.read, selection.values) === false) return [];
  const { fields, by, tuples } = byFound(resource, rows);
  const isOne = rows.length === 1;
  const isOpen = seesAll(resource, selection.values);
  const values = withParameters(selection.values, { lists: [tuples] });
  const key = `show ${by} ${String(isOne)} ${String(isOpen)} ${selection.id}`;
  const plan = cachedPlan(session, resource, key, values, ({ assumptions }) => {
    const outputs = selection.outputs(assumptions);
    const result: ReadRequest['result'] = isOne
      ? { kind: 'row', outputs }
      : { kind: 'list', outputs: [...foundOutputs(resource), { kind: 'object', key: 'shown', outputs }] };
    const request = {
      resource,
      rows: { among: among(fields, by) },
      result,
      looseNames: selection.looseNames,
    };
    const cost = priced(session, resource, outputs, assumptions);
    const known = isOpen ? fromKey(resource, outputs) : undefined;
    return { known, cost, statements: known ? [] : [session.prepare(request, values, assumptions)] };
  });
  const { known, cost, statements } = plan;
  if (known) return rows.map((row) => known(row.key));
  if (!isOne) checkCost(fieldCost(cost(values), rows.length), session.engine.limits);
  const json = await session.run(statements[0] as Statement, values);
  if (json === 'null' && selection.isRequired) {
    throw new ApiError(
      'FORBIDDEN',
      `A policy or a trigger of the database hides the ${inWords(resource.name)} as it would be, so nothing was changed.`,
    );
  }
  if (isOne) return json === 'null' ? [] : [json];
  const { handleOf } = namingOf(resource);
  const shown = new Map(
    (parseResultJson(json) as (Found & { shown: object })[]).map((row) => [handleOf(row), row.shown]),
  );
  return rows.flatMap((row) => {
    const object = shown.get(handleOf(row));
    return object ? stringifyExact(object) : [];
  });
}
