import type { GraphQLResolveInfo } from 'graphql';
import type { Engine } from '../engine/engine';
import { PlanCache } from '../engine/plan-cache';
import type { Session } from '../engine/session';
import { parseResultJson } from '../http/exact-json';
import type { Key, Resource } from '../model/model';
import { checkCost, fieldCost, readCost } from '../query/cost';
import { Assumptions, PlanInput, requestValues, withInputs, type RequestValues } from '../query/input';
import type { ReadRequest, RowOutput } from '../query/request';
import type { Statement } from '../sql/compile';
import { identityOf, parseKey } from '../write/keys';
import { rootRead, rowOutputs } from './read-request';
import { Selected, type SelectionContext } from './selection';
import { VariableUsage } from './variable-usage';

/** The variable under which a row's key joins the operation's own. No variable can be named this way. */
const KEY = '$key';

/** A request's variables with a `PlanInput` for each scalar, as planning takes them. */
export function variableInputs(values: RequestValues): Record<string, unknown> {
  return withInputs(new PlanInput(values.variables, ({ variables }) => variables)) as Record<string, unknown>;
}

/** Reads what is selected below a field that graphql-js is resolving, in one statement. */
export class FieldReader {
  private readonly plans = new PlanCache<Statement>(({ text }) => text.length);

  constructor(private readonly engine: Engine) {}

  /** Answers a generated root field. */
  root(session: Session, info: GraphQLResolveInfo): Promise<unknown> {
    return this.cached(session, info, (selected) => rootRead(selected) as ReadRequest);
  }

  /** The row with a key, for a field of the resource's type; null if the caller cannot see it. */
  private row(session: Session, info: GraphQLResolveInfo, resource: Resource, key: Key): Promise<unknown> {
    const read = (selected: Selected): ReadRequest => ({
      resource,
      rows: { keys: [selected.context.variables[KEY] as Key] },
      result: { kind: 'row', outputs: rowOutputs(selected) },
    });
    return this.cached(session, info, read, key);
  }

  /** As {@link row} for each of many keys, in their order. */
  async rows(
    session: Session,
    info: GraphQLResolveInfo,
    resource: Resource,
    keys: readonly Key[],
  ): Promise<unknown[]> {
    const [only, second] = keys;
    if (!second) return only ? [await this.row(session, info, resource, only)] : [];
    const assumptions = new Assumptions();
    const keyOutput: RowOutput = { kind: 'private', key: KEY, fields: resource.key.map(({ name }) => name) };
    const outputs = [...rowOutputs(this.selected(info, info.variableValues, assumptions)), keyOutput];
    const request: ReadRequest = { resource, rows: { keys }, result: { kind: 'list', outputs } };
    const { limits } = this.engine;
    checkCost(fieldCost(readCost({ ...request, rows: { top: 1 } }, limits).value, keys.length), limits);
    const identify = (key: Key): string => identityOf(resource.key, parseKey(resource, key));
    const values = requestValues(undefined, session.user);
    const json = await session.run(session.prepare(request, values, assumptions), values);
    const found = new Map(
      (parseResultJson(json) as Record<typeof KEY, Key>[]).map((row) => [identify(row[KEY]), row]),
    );
    return keys.map((key) => found.get(identify(key)) ?? null);
  }

  private selected(
    info: GraphQLResolveInfo,
    variables: Record<string, unknown>,
    assumptions: Assumptions,
  ): Selected {
    const { schema, fragments, parentType, fieldNodes, path } = info;
    const context: SelectionContext = {
      schema,
      fragments,
      variables,
      assumptions,
      limits: this.engine.limits,
      needsCode: false,
    };
    return new Selected(context, parentType, String(path.key), fieldNodes as Selected['nodes']);
  }

  /** With a `key`, the field's own arguments are its resolver's business, and no part of the plan. */
  private async cached(
    session: Session,
    info: GraphQLResolveInfo,
    read: (selected: Selected) => ReadRequest,
    key?: Key,
  ): Promise<unknown> {
    const usages = info.fieldNodes.map((node) =>
      VariableUsage.of(key ? (node.selectionSet ?? node) : node, info.fragments),
    );
    const values = requestValues({ ...info.variableValues, [KEY]: key }, session.user);
    const cacheKey = `${info.parentType.name} ${usages.map((usage) => usage.planKey(info.variableValues)).join('|')}`;
    const statement = this.plans.get(cacheKey, values, (assumptions) => {
      const used = Object.assign(
        { [KEY]: key },
        ...usages.map((usage) => usage.pick(info.variableValues)),
      ) as object;
      const request = read(this.selected(info, variableInputs({ ...values, variables: used }), assumptions));
      // Another server may be running the schema, without the checks of ours.
      const { limits } = this.engine;
      assumptions.pin(
        readCost(request, limits).map((cost) => {
          checkCost(cost, limits);
          return true;
        }),
      );
      return session.prepare(request, values, assumptions);
    });
    return parseResultJson(await session.run(statement, values));
  }
}
