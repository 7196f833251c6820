import { randomUUID } from 'node:crypto';
import { STATUS_CODES } from 'node:http';
import { badInput } from '../../errors';
import { decodeText } from '../../http/exact-json';
import { type HeaderElement, parseHeaderList } from '../../http/header-list';
import type { Limits } from '../../limits';
import type { ODataResponse } from '../http/exchange';
import { type Answer, checkPartCount, type Part, type Unit, type UnitOutcome } from './part';

export const MULTIPART_TYPE = 'multipart/mixed';

interface Message {
  readonly headers: Record<string, string>;
  readonly content: string;
}

const BOUNDARY = /^[\w'()+,./:=? -]{1,200}$/;
const REQUEST_LINE = /^([A-Z]+) (.*) HTTP\/1\.[01]$/;
const CONTENT_ID = /^[\x21-\x7e]+$/;

/** Header lines, an empty line, and the content. Bare line feeds count as line breaks too. */
function parseMessage(text: string): Message {
  const gap = /(?:^|\r?\n)(?:\r?\n|$)/.exec(text);
  const head = text.slice(0, gap?.index);
  const headers = Object.create(null) as Record<string, string>;
  for (const line of head === '' ? [] : head.split(/\r?\n/)) {
    const colon = line.indexOf(':');
    if (colon < 1)
      throw badInput(`Expected a header or an empty line in the batch, not '${line.slice(0, 40)}'.`);
    const name = line.slice(0, colon).trim().toLowerCase();
    const value = line.slice(colon + 1).trim();
    headers[name] = name in headers ? `${headers[name] ?? ''}, ${value}` : value;
  }
  return { headers, content: gap ? text.slice(gap.index + gap[0].length) : '' };
}

/** multipart-body = [ preamble ] 1*( "--" boundary CRLF body-part CRLF ) "--" boundary "--" (RFC 2046 5.1.1) */
function splitParts(text: string, type: HeaderElement, limits: Limits): Message[] {
  const boundary = type.parameters.get('boundary') ?? '';
  if (!BOUNDARY.test(boundary)) throw badInput(`Give ${MULTIPART_TYPE} a valid boundary parameter.`);
  const escaped = boundary.replace(/[()+.?]/g, '\\$&');
  const delimiter = new RegExp(String.raw`(?:^|\r?\n)--${escaped}(--)?[ \t]*(?=\r?\n|$)`, 'g');
  const parts: Message[] = [];
  let start: number | undefined;
  for (const match of text.matchAll(delimiter)) {
    if (start !== undefined) parts.push(parseMessage(text.slice(start, match.index).replace(/^\r?\n/, '')));
    checkPartCount(parts.length, limits);
    if (match[1]) return parts;
    start = match.index + match[0].length;
  }
  throw badInput(`The batch does not end with '--${boundary}--'.`);
}

function parseRequest({ headers: outer, content }: Message): Part {
  if (parseHeaderList(outer['content-type'])[0]?.name !== 'application/http') {
    throw badInput('Each request in a batch needs Content-Type: application/http.');
  }
  const text = content.trimStart();
  const end = text.includes('\n') ? text.indexOf('\n') : text.length;
  const [, method, url] = REQUEST_LINE.exec(text.slice(0, end).trimEnd()) ?? [];
  if (method === undefined || url === undefined) {
    throw badInput("Each request in a batch starts with a line such as 'GET Employees HTTP/1.1'.");
  }
  const { headers, content: body } = parseMessage(text.slice(end + 1));
  const id = outer['content-id'] ?? headers['content-id'];
  if (id !== undefined && !CONTENT_ID.test(id)) throw badInput('A Content-ID must be printable ASCII.');
  return { id, method, url, headers, body: Buffer.from(body.trim() === '' ? '' : body), dependsOn: [] };
}

export function parseMultipartBatch(body: Buffer, type: HeaderElement, limits: Limits): Unit[] {
  let count = 0;
  return splitParts(decodeText(body), type, limits).map((message, index) => {
    const [inner] = parseHeaderList(message.headers['content-type']);
    const isChangeSet = inner?.name === MULTIPART_TYPE;
    const messages = isChangeSet ? splitParts(message.content, inner, limits) : [message];
    checkPartCount((count += messages.length), limits);
    const parts = messages.map(parseRequest);
    return isChangeSet ? { group: `change set ${String(index + 1)}`, parts } : { parts };
  });
}

type Chunk = string | Buffer;

function enclose(prefix: string, parts: readonly Chunk[][]): { type: string; chunks: Chunk[] } {
  const boundary = `${prefix}_${randomUUID()}`;
  const chunks = parts.flatMap((part) => [`--${boundary}\r\n`, ...part, '\r\n']);
  return { type: `${MULTIPART_TYPE}; boundary=${boundary}`, chunks: [...chunks, `--${boundary}--\r\n`] };
}

/** Some clients look for the headers inside a part in their usual letter case only. */
function usualCase(name: string): string {
  const capitalised = name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
  return capitalised.replace('Odata', 'OData').replace('Etag', 'ETag').replace('Entityid', 'EntityId');
}

function printAnswer({ part, response }: Answer): Chunk[] {
  const lines = [
    'Content-Type: application/http',
    'Content-Transfer-Encoding: binary',
    ...(part.id === undefined ? [] : [`Content-ID: ${part.id}`]),
    '',
    `HTTP/1.1 ${String(response.status)} ${STATUS_CODES[response.status] ?? ''}`,
    ...Object.entries(response.headers).map(([name, value]) => `${usualCase(name)}: ${value}`),
  ];
  return [`${lines.join('\r\n')}\r\n\r\n`, response.body];
}

/** A change set that failed is answered with its one error (Protocol 11.7.7.6). */
function printOutcome({ unit, answers, failure }: UnitOutcome): Chunk[] {
  if (failure) return printAnswer(failure);
  if (unit.group === undefined) return answers.flatMap(printAnswer);
  const { type, chunks } = enclose('changesetresponse', answers.map(printAnswer));
  return [`Content-Type: ${type}\r\n\r\n`, ...chunks];
}

export function printMultipartBatch(outcomes: readonly UnitOutcome[]): ODataResponse {
  const { type, chunks } = enclose('batchresponse', outcomes.map(printOutcome));
  const isText = chunks.every((chunk) => typeof chunk === 'string');
  const body = isText ? chunks.join('') : Buffer.concat(chunks.map((chunk) => Buffer.from(chunk)));
  return { status: 200, headers: { 'content-type': type }, body };
}
