import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { ApiError, ConfigurationError } from '../errors';

/** It has no id, so the rate limit counts each address apart. */
const TOKEN_HOLDER = Object.freeze({});

/** A Bearer token, or the password of Basic credentials with any name. */
function secretIn(header = ''): Buffer {
  const [, scheme = '', value = ''] = /^(Bearer|Basic) +(\S+)$/i.exec(header) ?? [];
  if (scheme.toLowerCase() !== 'basic') return Buffer.from(value);
  const pair = Buffer.from(value, 'base64');
  return pair.subarray(pair.indexOf(':') + 1);
}

/** Lets in only those who know the token. */
export function tokenAuthentication(token: string): (request: IncomingMessage) => object {
  if (!/^[!-~]+$/.test(token)) throw new ConfigurationError('The token must be ASCII, with no spaces.');
  const expected = Buffer.from(token);
  return ({ headers }) => {
    const given = secretIn(headers.authorization);
    if (given.length === expected.length && timingSafeEqual(given, expected)) return TOKEN_HOLDER;
    throw new ApiError(
      'UNAUTHENTICATED',
      "Send the server's token as a Bearer token, or as a Basic password.",
    );
  };
}
