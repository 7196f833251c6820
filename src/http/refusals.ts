import { ApiError } from '../errors';

export class MethodNotAllowed extends ApiError {
  constructor(
    method: string,
    readonly allowed: readonly string[],
  ) {
    const advice = allowed.length > 0 ? ` Use ${allowed.join(', ')}.` : '';
    super('BAD_USER_INPUT', `${method} is not allowed here.${advice}`, { status: 405 });
  }
}

export function unsupportedMediaType(wanted: string): ApiError {
  return new ApiError('BAD_USER_INPUT', `Send the body with Content-Type: ${wanted}.`, { status: 415 });
}
