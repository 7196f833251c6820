/** Header values by lower-case name, as node:http gives them. */
export type RequestHeaders = Readonly<Record<string, string | readonly string[] | undefined>>;

export interface ODataRequest {
  readonly method: string;
  /** Still percent-encoded, relative to the service root, with its query. */
  readonly url: string;
  readonly headers: RequestHeaders;
  readonly body: Buffer;
  /** An absolute URL that ends in a slash. Every URL in a response starts with it. */
  readonly serviceRoot: string;
}

export interface ODataResponse {
  readonly status: number;
  readonly headers: Record<string, string>;
  /** Empty where there is no content. A buffer is not text. */
  readonly body: string | Buffer;
}

export function headerOf(request: Pick<ODataRequest, 'headers'>, name: string): string | undefined {
  const value = request.headers[name];
  return typeof value === 'object' ? value.join(', ') : value;
}

export function noContent(headers: Record<string, string> = {}): ODataResponse {
  return { status: 204, headers, body: '' };
}
