import { ApiError } from '../../errors';
import { MethodNotAllowed } from '../../http/refusals';
import type { ODataRequest, ODataResponse } from './exchange';
import { JSON_TYPE } from './negotiation';

export const READ_METHODS = ['GET', 'HEAD'];

export function checkMethod({ method }: ODataRequest, allowed: readonly string[]): void {
  if (!allowed.includes(method)) throw new MethodNotAllowed(method, allowed);
}

export function notImplemented(what: string): ApiError {
  return new ApiError('NOT_IMPLEMENTED', `${what} is not supported.`);
}

/** An error in OData's format (JSON Format 21), which is the same in 4.0 and 4.01. */
export function odataErrorResponse(error: ApiError): ODataResponse {
  const { code, message, status, retryAfter } = error;
  const details = error.extensions.issues?.map((issue) => ({
    code,
    message: issue.message,
    target: issue.path.join('/'),
  }));
  const headers: Record<string, string> = {
    'odata-version': '4.0',
    'content-type': JSON_TYPE,
    'content-language': 'en',
  };
  // Spreadsheets ask for a name and a password only when challenged.
  if (status === 401) headers['www-authenticate'] = 'Basic realm="OData", charset="UTF-8"';
  if (retryAfter !== undefined) headers['retry-after'] = String(retryAfter);
  if (error instanceof MethodNotAllowed) headers.allow = error.allowed.join(', ');
  return { status, headers, body: JSON.stringify({ error: { code, message, details } }) };
}
