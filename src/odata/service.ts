import type { Engine } from '../engine/engine';
import { PlanCache } from '../engine/plan-cache';
import type { Session } from '../engine/session';
import { toApiError } from '../engine/to-api-error';
import { ApiError, badInput } from '../errors';
import { decodeText } from '../http/exact-json';
import { unsupportedMediaType } from '../http/refusals';
import type { CustomOperation } from '../operations/operation';
import { answerBatch } from './batch/batch';
import type { Call, Conversation } from './call';
import { type Catalog, catalogOf } from './catalog';
import { checkMethod, odataErrorResponse, READ_METHODS } from './http/error-response';
import { headerOf, type ODataRequest, type ODataResponse } from './http/exchange';
import { type JsonRequest } from './http/json-body';
import { JSON_TYPE, negotiateType, negotiateVersion } from './http/negotiation';
import { buildCsdl } from './metadata/csdl';
import { printCsdlJson } from './metadata/csdl-json';
import { serviceDocument } from './metadata/documents';
import { printXml } from './metadata/element';
import { invoke } from './operations/invoke';
import { read, type ReadPlan } from './read/read';
import { checkOptions } from './read/rows';
import { resolveTarget } from './target';
import { parseUrl } from './url/parse-url';
import { write } from './write/write';

export { odataErrorResponse } from './http/error-response';
export type { ODataRequest, ODataResponse } from './http/exchange';
export { printCsdl } from './metadata/documents';

export interface ODataService {
  /** Never rejects: every failure is a response. */
  handle(request: ODataRequest, session: Session): Promise<ODataResponse>;
}

const QUERY_SEGMENT = /^([^?]*)\/(?:\$|%24)query(?:\?([^]*))?$/;

/** `POST path/$query` is a GET whose options, too long for a URL, are the body (URL Conventions 4.17). */
function withQueryFromBody(request: JsonRequest): JsonRequest {
  const [, path, query = ''] = (request.method === 'POST' && QUERY_SEGMENT.exec(request.url)) || [];
  if (path === undefined) return request;
  if (!headerOf(request, 'content-type')?.toLowerCase().startsWith('text/plain'))
    throw unsupportedMediaType('text/plain');
  return { ...request, method: 'GET', url: `${path}?${query}&${decodeText(request.body).trim()}` };
}

class Service implements ODataService {
  private readonly catalog: Catalog;
  private readonly plans = new PlanCache<ReadPlan>(({ statement }) => statement.text.length);
  private readonly metadataDocuments = new Map<string, string>();

  constructor(
    private readonly engine: Engine,
    operations: readonly CustomOperation[],
  ) {
    this.catalog = catalogOf(engine.model, operations);
  }

  async handle(request: ODataRequest, session: Session): Promise<ODataResponse> {
    try {
      return await this.answer(
        request,
        { session, catalog: this.catalog, cost: 0, references: new Map() },
        false,
      );
    } catch (error) {
      return this.refuse(error, session);
    }
  }

  private async answer(
    given: JsonRequest,
    conversation: Conversation,
    isPart: boolean,
  ): Promise<ODataResponse> {
    const { session } = conversation;
    const request = withQueryFromBody(given);
    const version = negotiateVersion(request);
    if (request.headers.isolation ?? request.headers['odata-isolation']) {
      throw new ApiError('NOT_IMPLEMENTED', 'Snapshot isolation is not supported.', { status: 412 });
    }
    const url = parseUrl(request.url, this.engine.limits);
    const earlierStatements = session.statements?.length ?? 0;
    const response = await this.route(
      { conversation, session, request, url, version, earlierStatements },
      isPart,
    );
    response.headers['odata-version'] = version;
    return isPart && request.method === 'HEAD' ? { ...response, body: '' } : response;
  }

  private route(call: Call, isPart: boolean): ODataResponse | Promise<ODataResponse> {
    const { request, url, session } = call;
    const first = url.segments[0]?.name;
    if (url.segments.at(-1)?.name === '$query') checkMethod(request, ['POST']);
    if (first === '$batch') return this.batch(call, isPart);
    if (first === undefined || first === '$metadata') {
      checkMethod(request, READ_METHODS);
      checkOptions(url.options, [], first ?? 'the service document');
      return first === undefined ? serviceDocument(call) : this.metadata(call);
    }
    const target = resolveTarget(url.segments, this.catalog, session.user);
    if (target.kind === 'operation') return invoke(call, target);
    return READ_METHODS.includes(request.method) ? read(call, target, this.plans) : write(call, target);
  }

  private metadata({ request, url, version }: Call): ODataResponse {
    const { name: type } = negotiateType(request, url.options.format, [
      'application/xml',
      'text/xml',
      JSON_TYPE,
    ]);
    const key = `${version} ${type}`;
    const print = type === JSON_TYPE ? printCsdlJson : printXml;
    const body = this.metadataDocuments.get(key) ?? print(buildCsdl(this.catalog, version));
    this.metadataDocuments.set(key, body);
    return { status: 200, headers: { 'content-type': type }, body };
  }

  private batch(call: Call, isPart: boolean): Promise<ODataResponse> {
    if (isPart) throw badInput('A batch cannot hold another batch.');
    checkMethod(call.request, ['POST']);
    checkOptions(call.url.options, [], '$batch');
    return answerBatch(call, {
      answer: (part) => this.answer(part, call.conversation, true),
      refuse: (error) => this.refuse(error, call.session),
    });
  }

  private refuse(error: unknown, { user }: Session): ODataResponse {
    return odataErrorResponse(toApiError(this.engine, error, user));
  }
}

/** The OData v4 front end to an engine. It knows nothing of node:http, so batch requests reuse it. */
export function createODataService(engine: Engine, operations: readonly CustomOperation[]): ODataService {
  return new Service(engine, operations);
}
