import { badInput } from '../../errors';
import type { Limits } from '../../limits';
import { isPlainObject } from '../../query/input';
import { notImplemented } from '../http/error-response';
import type { ODataResponse } from '../http/exchange';
import { JSON_TYPE } from '../http/negotiation';
import { type Answer, checkPartCount, type Part, type Unit, type UnitOutcome } from './part';

const REQUEST_ID = /^[\w.~-]+$/;

function isListOfStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

function parseRequest(request: unknown, index: number): { part: Part; group: string | undefined } {
  const fail = (problem: string): Error => badInput(`Request ${String(index + 1)} of the batch ${problem}.`);
  if (!isPlainObject(request)) throw fail('is not an object');
  const { id, method, url, body } = request;
  const group = request.atomicityGroup ?? undefined;
  const dependsOn = request.dependsOn ?? [];
  const given = request.headers ?? {};
  if (typeof id !== 'string' || !REQUEST_ID.test(id))
    throw fail("needs an 'id' string of letters, digits or -._~");
  if (typeof method !== 'string' || typeof url !== 'string') throw fail("needs a 'method' and a 'url'");
  if (group !== undefined && typeof group !== 'string')
    throw fail("has an 'atomicityGroup' that is not a string");
  if (!isListOfStrings(dependsOn)) throw fail("has a 'dependsOn' that is not a list of ids");
  if (!isPlainObject(given) || !isListOfStrings(Object.values(given)))
    throw fail("has 'headers' that are not strings");
  if (request.if != null) throw notImplemented("'if' in a batch request");

  const headers = Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name.toLowerCase(), String(value)]),
  );
  // JSON Format 19.1: the body is JSON itself, or a string for a text type.
  const isText = typeof body === 'string' && (headers['content-type']?.startsWith('text/') ?? false);
  const content = isText ? { body: Buffer.from(body) } : { body: Buffer.alloc(0), json: body ?? undefined };
  return { part: { id, method: method.toUpperCase(), url, headers, dependsOn, ...content }, group };
}

/** JSON Format 19.1. A request may depend only on what comes before it, and a group's requests are adjacent. */
export function parseJsonBatch(body: Record<string, unknown>, limits: Limits): Unit[] {
  const { requests } = body;
  if (!Array.isArray(requests)) throw badInput("A JSON batch needs a 'requests' array.");
  checkPartCount(requests.length, limits);
  const units: { group?: string; parts: Part[] }[] = [];
  const names = new Set<string | undefined>();
  for (const { part, group } of requests.map(parseRequest)) {
    const unknown = part.dependsOn.find((name) => !names.has(name) || name === group);
    if (unknown !== undefined) {
      throw badInput(`Request '${part.id ?? ''}' depends on '${unknown}', which does not come before it.`);
    }
    const last = units.at(-1);
    const continues = group !== undefined && last?.group === group;
    for (const name of group === undefined || continues ? [part.id] : [part.id, group]) {
      if (names.has(name)) {
        throw badInput(
          `'${name ?? ''}' is used twice in the batch. Ids are unique, and a group's requests are adjacent.`,
        );
      }
      names.add(name);
    }
    if (continues) last.parts.push(part);
    else units.push({ group, parts: [part] });
  }
  return units;
}

function printAnswer({ part, response }: Answer, atomicityGroup: string | undefined): string {
  const { status, headers, body } = response;
  const head = JSON.stringify({ id: part.id, atomicityGroup, status, headers });
  const type = headers['content-type'];
  if (type === undefined || part.method === 'HEAD') return head;
  // A JSON body goes in as text, which keeps its long numbers exact.
  const isJson = type.startsWith(JSON_TYPE);
  const text = type.startsWith('text/') || isJson ? body.toString() : Buffer.from(body).toString('base64url');
  return `${head.slice(0, -1)},"body":${isJson ? text : JSON.stringify(text)}}`;
}

export function printJsonBatch(outcomes: readonly UnitOutcome[]): ODataResponse {
  const responses = outcomes.flatMap(({ unit, answers }) =>
    answers.map((answer) => printAnswer(answer, unit.group)),
  );
  return { status: 200, headers: { 'content-type': JSON_TYPE }, body: `{"responses":[${responses.join()}]}` };
}
