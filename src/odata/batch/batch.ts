import { maxHeaderSize } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import { ApiError, badInput } from '../../errors';
import { parseHeaderList } from '../../http/header-list';
import { unsupportedMediaType } from '../../http/refusals';
import { limitExceeded } from '../../limits';
import { contextOf } from '../../operations/context';
import { transact } from '../../write/transaction';
import type { Call } from '../call';
import { relativeUrl } from '../entity-url';
import { READ_METHODS } from '../http/error-response';
import { headerOf, type ODataResponse, type RequestHeaders } from '../http/exchange';
import { jsonBodyOf, type JsonRequest } from '../http/json-body';
import { JSON_TYPE, negotiateType, preference } from '../http/negotiation';
import { parseJsonBatch, printJsonBatch } from './json';
import { MULTIPART_TYPE, parseMultipartBatch, printMultipartBatch } from './multipart';
import type { Answer, Part, Unit, UnitOutcome } from './part';

/** How the service answers the requests inside a batch. */
export interface PartHandler {
  answer(request: JsonRequest): Promise<ODataResponse>;
  refuse(error: unknown): ODataResponse;
}

const INHERITED_HEADERS = ['odata-version', 'odata-maxversion'];

function failedDependency(message: string): ApiError {
  return new ApiError('CONFLICT', message, { status: 424 });
}

/** Runs the units of one batch in order. */
class Batch {
  /** The ids and atomicity groups that did not succeed. */
  private readonly failed = new Set<string | undefined>();
  private bytes = 0;

  constructor(
    private readonly call: Call,
    private readonly handler: PartHandler,
  ) {}

  async run(unit: Unit): Promise<UnitOutcome> {
    const answers: Answer[] = [];
    const answerAll = async (parts: readonly Part[]): Promise<void> => {
      for (const part of parts) answers.push({ part, response: await this.answer(part) });
    };
    // The transaction opens at the first write, so that a caller who only reads never holds the write lock.
    const first =
      unit.group === undefined ? -1 : unit.parts.findIndex(({ method }) => !READ_METHODS.includes(method));
    try {
      await answerAll(first === -1 ? unit.parts : unit.parts.slice(0, first));
      if (first !== -1) await transact(this.call.session, () => answerAll(unit.parts.slice(first)));
      return { unit, answers };
    } catch (error) {
      // Where every request was answered, it was the commit that failed.
      return this.fail(unit, Math.min(answers.length, unit.parts.length - 1), error);
    }
  }

  /** No request of a change set that was rolled back is reported as done. */
  private fail(unit: Unit, index: number, error: unknown): UnitOutcome {
    const undone = failedDependency('Nothing was done, because another request of its change set failed.');
    const answers = unit.parts.map((part, at) => ({
      part,
      response: this.handler.refuse(at === index ? error : undone),
    }));
    this.failed.add(unit.group);
    for (const { id } of unit.parts) {
      this.failed.add(id);
      if (id !== undefined) this.call.conversation.references.delete(`$${id}`);
    }
    return { unit, answers, failure: answers[index] };
  }

  private async answer(part: Part): Promise<ODataResponse> {
    const { conversation, request, session } = this.call;
    const { limits } = session.engine;
    const needed = [...part.dependsOn, /^\$([^/?]+)/.exec(part.url)?.[1] ?? ''].find((name) =>
      this.failed.has(name),
    );
    if (needed !== undefined) throw failedDependency(`It depends on '${needed}', which failed.`);
    if (this.bytes > limits.responseBytes) {
      throw limitExceeded(limits, 'responseBytes', "The batch's answers so far are too large", 'Split it.');
    }
    // A SQLite read can finish without giving way, and a thousand in a row would hold up other callers.
    await setImmediate();
    const { serviceRoot } = request;
    const url = relativeUrl(part.url, serviceRoot, conversation);
    const { user } = session;
    const response = await this.handler
      .answer({ ...part, url, serviceRoot, headers: this.headersOf(part) })
      .finally(() => {
        // A sign-in holds for its own request only: its change set may yet be undone.
        if (session.user !== user) contextOf(session).actAs(user);
      });
    this.bytes += response.body.length;
    if (part.id !== undefined) {
      const { location, etag } = response.headers;
      conversation.references.set(`$${part.id}`, { url: location ?? url.replace(/\?[^]*/, ''), etag });
    }
    return response;
  }

  private headersOf({ headers }: Part): RequestHeaders {
    if (headers.authorization !== undefined) {
      throw badInput('Send Authorization with the batch, not with a request inside it.');
    }
    if (JSON.stringify(headers).length > maxHeaderSize) {
      const message = `The headers of a request take at most ${maxHeaderSize} bytes, in a batch too.`;
      throw new ApiError('LIMIT_EXCEEDED', message, { status: 431 });
    }
    const inherited = INHERITED_HEADERS.map((name) => [name, this.call.request.headers[name]] as const);
    const etag = this.call.conversation.references.get(headerOf({ headers }, 'if-match') ?? '')?.etag;
    return { ...Object.fromEntries(inherited), ...headers, ...(etag !== undefined && { 'if-match': etag }) };
  }
}

/** Protocol 11.7. A multipart batch stops at its first failure and a JSON batch goes on, unless told otherwise. */
export async function answerBatch(call: Call, handler: PartHandler): Promise<ODataResponse> {
  const { request, url, session } = call;
  const { limits } = session.engine;
  if (request.headers['if-match'] ?? request.headers['if-none-match']) {
    throw badInput('If-Match and If-None-Match belong to the requests inside a batch.');
  }
  const [type] = parseHeaderList(headerOf(request, 'content-type'));
  const isMultipart = type?.name === MULTIPART_TYPE;
  if (!isMultipart && type?.name !== JSON_TYPE)
    throw unsupportedMediaType(`${JSON_TYPE} or ${MULTIPART_TYPE}`);
  // Many clients send a multipart batch with the Accept header that they mean for its parts.
  if (!isMultipart) negotiateType(request, url.options.format, [JSON_TYPE]);
  const units = isMultipart
    ? parseMultipartBatch(request.body, type, limits)
    : parseJsonBatch(jsonBodyOf(request, limits), limits);

  const preferred = preference(request, 'continue-on-error');
  const continues = preferred ? preferred.value.toLowerCase() !== 'false' : !isMultipart;
  const batch = new Batch(call, handler);
  const outcomes: UnitOutcome[] = [];
  for (const unit of units) {
    const outcome = await batch.run(unit);
    outcomes.push(outcome);
    if (outcome.failure && !continues) break;
  }
  const response = isMultipart ? printMultipartBatch(outcomes) : printJsonBatch(outcomes);
  if (preferred) response.headers['preference-applied'] = `${preferred.name}=${String(continues)}`;
  return response;
}
