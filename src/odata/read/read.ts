import type { PlanCache } from '../../engine/plan-cache';
import type { ApiError } from '../../errors';
import { parseResultJson } from '../../http/exact-json';
import { fieldsOf, type Resource } from '../../model/model';
import { checkCost, readCost } from '../../query/cost';
import { Assumptions, requestValues, type RequestValues } from '../../query/input';
import type { ReadRequest, RowOutput } from '../../query/request';
import type { Statement } from '../../sql/compile';
import type { Selection } from '../../write/mutation';
import { type Call, jsonResponse } from '../call';
import { etagOf, matchesVersion, staleEtag } from '../etag';
import { headerOf, noContent, type ODataResponse } from '../http/exchange';
import { DEFAULT_FORMAT, type JsonFormat, negotiateJson, preference } from '../http/negotiation';
import { type DataTarget, notFound, type Step } from '../target';
import { pageSize } from './collection';
import { NEXT_STEP, planReading, type Reading } from './plan';
import type { Printing, JsonRow, Shaping } from './shaping';

export interface Priced {
  readonly statement: Statement;
  readonly cost: (values: RequestValues) => number;
}

export type ReadPlan = Priced & Omit<Reading, 'request'>;

export function printingOf({ request, url, session }: Call): Printing {
  return {
    serviceRoot: request.serviceRoot,
    values: requestValues(url.parsing.values, session.user),
    sharedOptions() {
      const { format } = url.options;
      return [
        ...[...url.aliases].map(([name, text]): [string, string] => [`@${encodeURIComponent(name)}`, text]),
        ...[...url.custom].map(([name, text]): [string, string] => [encodeURIComponent(name), text]),
        ...(format === undefined ? [] : [['$format', format] satisfies [string, string]]),
      ];
    },
  };
}

export function shapingOf(
  call: Call,
  format: JsonFormat,
  { values }: Printing,
  assumptions = new Assumptions(),
): Shaping {
  const { limits } = call.session.engine;
  return {
    values,
    assumptions,
    limits,
    format,
    version: call.version,
    maxPageSize: maxPageSizeOf(call),
    selected: { count: 0 },
  };
}

/** A preference that makes no sense is ignored (RFC 7240). */
function maxPageSizeOf({ request }: Call): number | undefined {
  const size = preference(request, 'maxpagesize')?.value ?? '';
  return /^[1-9]\d*$/.test(size) ? Number(size) : undefined;
}

export function priceAndPrepare({ session }: Call, request: ReadRequest, shaping: Shaping): Priced {
  const cost = readCost(request, shaping.limits);
  checkCost(cost.value, shaping.limits);
  return { cost: cost.read, statement: session.prepare(request, shaping.values, shaping.assumptions) };
}

/** The reads of a batch are priced together, like the fields of one GraphQL operation. */
export async function runPriced(
  { conversation, session }: Call,
  plan: Priced,
  { values }: Printing,
): Promise<unknown> {
  checkCost((conversation.cost += plan.cost(values)), session.engine.limits);
  return parseResultJson(await session.run(plan.statement, values));
}

/** What the result holds for a step, which is null if that is missing. Every earlier step must be there. */
export function resultAt(step: Step, json: unknown): JsonRow | null {
  if (!step.from) return json as JsonRow | null;
  const parent = resultAt(step.from.step, json);
  if (parent === null) throw missing(step.from.step);
  return parent[NEXT_STEP] as JsonRow | null;
}

/** A row that the caller may not see gets the same answer as one that does not exist. */
export function missing({ resource, keys, from }: Step): ApiError {
  return notFound(
    keys ? `There is no such ${resource.name}.` : `There is no '${from?.relation.name ?? ''}'.`,
  );
}

/** The version covers an entity's own columns, and nothing that is computed or expanded. */
function isCoveredByEtag({ last }: DataTarget, { url }: Call): boolean {
  const { expand, compute } = url.options;
  return !expand && !compute && fieldsOf(last.resource).every(({ source }) => source.kind === 'column');
}

/** Equal for requests whose plans differ only in their values. */
function planKey(call: Call, format: JsonFormat): string {
  return `${call.version} ${format.contentType} ${String(maxPageSizeOf(call))} ${call.url.parsing.shape}`;
}

/** What a request asks to see of the entity that it writes, and how to answer with that. */
export function entityReading(
  call: Call,
  resource: Resource,
): { selection: Selection; respond: (json: string) => ODataResponse } {
  const format = negotiateJson(call.request, call.url.options.format);
  const printing = printingOf(call);
  const target: DataTarget = { kind: 'entity', last: { resource } };
  const plan = (assumptions?: Assumptions): Reading =>
    planReading(target, call.url.options, shapingOf(call, format, printing, assumptions));
  const reading = plan();
  return {
    selection: {
      id: planKey(call, format),
      values: printing.values,
      outputs: (assumptions) => plan(assumptions).request.result.outputs as readonly RowOutput[],
      looseNames: true,
    },
    respond: (json) =>
      respond(call, target, { ...reading, format, printing }, parseResultJson(json) as JsonRow, false),
  };
}

/** Answers a GET with one statement. Without `plans`, as after a write, it plans anew and takes no conditions. */
export async function read(
  call: Call,
  target: DataTarget,
  plans?: PlanCache<ReadPlan>,
): Promise<ODataResponse> {
  const { request, url } = call;
  const isRaw = target.kind === 'count' || (target.kind === 'property' && target.isRaw);
  const format = isRaw ? DEFAULT_FORMAT : negotiateJson(request, url.options.format);
  const printing = printingOf(call);
  const makePlan = (assumptions?: Assumptions): ReadPlan => {
    const shaping = shapingOf(call, format, printing, assumptions);
    const { request: readRequest, ...presentation } = planReading(target, url.options, shaping);
    return { ...presentation, ...priceAndPrepare(call, readRequest, shaping) };
  };
  const plan = plans ? plans.get(planKey(call, format), printing.values, makePlan) : makePlan();

  const json = resultAt(target.last, await runPriced(call, plan, printing));
  if (json === null) {
    if (target.last.keys || target.kind === 'property') throw missing(target.last);
    return noContent();
  }
  const { present, versionKey } = plan;
  return respond(call, target, { present, versionKey, format, printing }, json, plans !== undefined);
}

function respond(
  call: Call,
  target: DataTarget,
  {
    present,
    versionKey,
    format,
    printing,
  }: Omit<Reading, 'request'> & { readonly format: JsonFormat; readonly printing: Printing },
  json: JsonRow,
  isConditional: boolean,
): ODataResponse {
  const { request, url, session } = call;
  const maxPageSize = maxPageSizeOf(call);
  const version = (versionKey === undefined ? undefined : (json[versionKey] ?? undefined)) as
    string | number | undefined;
  const headers: Record<string, string> = version === undefined ? {} : { etag: etagOf(version) };
  if (isConditional) {
    const [ifMatch, ifNoneMatch] = [headerOf(request, 'if-match'), headerOf(request, 'if-none-match')];
    if (ifMatch !== undefined && !matchesVersion(ifMatch, version)) throw staleEtag();
    if (ifNoneMatch !== undefined && matchesVersion(ifNoneMatch, version) && isCoveredByEtag(target, call)) {
      return { status: 304, headers, body: '' };
    }
  }
  if (maxPageSize !== undefined && (target.kind === 'collection' || target.kind === 'references')) {
    const size = pageSize(false, false, { limits: session.engine.limits, maxPageSize });
    headers['preference-applied'] = `${preference(request, 'maxpagesize')?.name ?? ''}=${String(size)}`;
  }

  const content = present(json, printing, url.path);
  if (content.kind === 'null') return noContent(headers);
  if (content.kind === 'raw') {
    return { status: 200, headers: { ...headers, 'content-type': content.contentType }, body: content.body };
  }
  const response = jsonResponse(call, format, content.context, content.pairs);
  Object.assign(response.headers, headers);
  return response;
}
