import { ApiError, badInput } from '../../errors';
import { type HeaderElement, parseHeaderList } from '../../http/header-list';
import { headerOf, type ODataRequest } from './exchange';

export type Version = '4.0' | '4.01';

export interface JsonFormat {
  readonly metadata: 'minimal' | 'full' | 'none';
  /** Whether Int64 and Decimal values travel as strings. */
  readonly numbersAsStrings: boolean;
  readonly contentType: string;
}

export const JSON_TYPE = 'application/json';
const ABBREVIATIONS: ReadonlyMap<string, string> = new Map([
  ['json', JSON_TYPE],
  ['xml', 'application/xml'],
]);

const TRUE_OR_FALSE = /^(?:true|false)$/i;
/** The parameters that a media range may have, without `odata.`, and their values. */
const PARAMETERS: ReadonlyMap<string, RegExp> = new Map([
  ['q', /^[\d.]+$/],
  ['charset', /^utf-?8$/i],
  ['metadata', /^(?:minimal|full|none)$/i],
  ['streaming', TRUE_OR_FALSE],
  ['ieee754compatible', TRUE_OR_FALSE],
  ['exponentialdecimals', TRUE_OR_FALSE],
]);

export const DEFAULT_FORMAT = formatOf(new Map());

/** Whether the request's own payload is in 4.01. `OData-MaxVersion` speaks only of the answer. */
export function isSentAs401(request: Pick<ODataRequest, 'headers'>): boolean {
  return headerOf(request, 'odata-version')?.trim() === '4.01';
}

/** A client that names no version gets 4.0, which every client of either version can read. */
export function negotiateVersion(request: Pick<ODataRequest, 'headers'>): Version {
  const sent = headerOf(request, 'odata-version')?.trim();
  if (sent !== undefined && sent !== '4.0' && sent !== '4.01') {
    throw badInput(`OData-Version ${sent} is not supported. Use 4.0 or 4.01.`);
  }
  const highest = headerOf(request, 'odata-maxversion')?.trim();
  if (highest === undefined) return sent ?? '4.0';
  if (!/^\d+\.\d+$/.test(highest) || Number(highest) < 4) {
    throw badInput(`OData-MaxVersion ${highest} is not supported. Use 4.0 or higher.`);
  }
  return Number(highest) >= 4.01 ? '4.01' : '4.0';
}

function unprefixed(name: string): string {
  return name.replace(/^odata\./, '');
}

function isUnderstood({ parameters }: HeaderElement): boolean {
  return [...parameters].every(([name, value]) => PARAMETERS.get(unprefixed(name))?.test(value));
}

/**
 * The first of the offered media types that `$format` or else Accept allows, with the parameters of its best range.
 * Our order decides, since many clients prefer JSON in every request and still expect `$metadata` in XML.
 */
export function negotiateType(
  request: ODataRequest,
  format: string | undefined,
  offered: readonly string[],
): Pick<HeaderElement, 'name' | 'parameters'> {
  const wanted = format ?? headerOf(request, 'accept')?.trim() ?? '';
  const quality = (range: HeaderElement): number => Number(range.parameters.get('q') ?? 1);
  const ranges = parseHeaderList(wanted === '' ? '*/*' : wanted)
    .filter((range) => quality(range) > 0 && isUnderstood(range))
    .sort((a, b) => quality(b) - quality(a) || Number(a.name.endsWith('*')) - Number(b.name.endsWith('*')));
  for (const type of offered) {
    const names = [type, type.replace(/\/.*/, '/*'), '*/*'];
    const range = ranges.find(({ name }) => names.includes(ABBREVIATIONS.get(name) ?? name));
    if (range) return { name: type, parameters: range.parameters };
  }
  const message = `The format '${wanted}' is not available here. Ask for ${offered.join(' or ')}.`;
  throw new ApiError('BAD_USER_INPUT', message, { status: 406 });
}

export function negotiateJson(request: ODataRequest, format: string | undefined): JsonFormat {
  const wanted = format ?? request.headers.accept;
  if (wanted === undefined || wanted === JSON_TYPE || wanted === '*/*') return DEFAULT_FORMAT;
  return formatOf(negotiateType(request, format, [JSON_TYPE]).parameters);
}

function formatOf(parameters: ReadonlyMap<string, string>): JsonFormat {
  const asked = parameters.get('metadata') ?? parameters.get('odata.metadata') ?? 'minimal';
  const metadata = asked.toLowerCase() as JsonFormat['metadata'];
  const numbersAsStrings = parameters.get('ieee754compatible')?.toLowerCase() === 'true';
  const contentType =
    `${JSON_TYPE};odata.metadata=${metadata}` +
    (numbersAsStrings ? ';IEEE754Compatible=true' : '') +
    // Protocol 8.2.1: a charset only if the client named one.
    (parameters.has('charset') ? ';charset=utf-8' : '');
  return { metadata, numbersAsStrings, contentType };
}

/** A preference by its name without `odata.`; the unprefixed spelling wins (Protocol 8.2.8). */
export function preference(request: ODataRequest, name: string): HeaderElement | undefined {
  if (request.headers.prefer === undefined) return undefined;
  const preferences = parseHeaderList(headerOf(request, 'prefer'));
  return preferences.find((it) => it.name === name) ?? preferences.find((it) => it.name === `odata.${name}`);
}
