import { badInput } from '../../errors';
import { decodeText, parseExactJson } from '../../http/exact-json';
import { isJsonInUtf8 } from '../../http/header-list';
import { unsupportedMediaType } from '../../http/refusals';
import type { Limits } from '../../limits';
import { isPlainObject } from '../../query/input';
import { headerOf, type ODataRequest } from './exchange';
import { JSON_TYPE } from './negotiation';

/** A request whose body may have been parsed already, with the JSON batch that holds it. */
export interface JsonRequest extends ODataRequest {
  readonly json?: unknown;
}

/** Insisting on the JSON media type also keeps other sites' forms from writing with a browser's credentials. */
export function jsonBodyOf(request: JsonRequest, limits: Limits): Record<string, unknown> {
  let value = request.json;
  if (value === undefined) {
    if (!isJsonInUtf8(headerOf(request, 'content-type'))) throw unsupportedMediaType(JSON_TYPE);
    value = parseExactJson(decodeText(request.body), limits);
  }
  if (!isPlainObject(value)) throw badInput('The body must be a JSON object.');
  return value;
}
