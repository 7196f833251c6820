import type { Engine } from '../../src/engine/engine';
import { Session } from '../../src/engine/session';
import { createODataService } from '../../src/odata/service';
import type { CustomOperation } from '../../src/operations/operation';

export const ROOT = 'https://data.example/api/odata/';

export type Entity = Record<string, unknown>;

export interface Payload extends Entity {
  readonly value: Entity[];
  readonly error: { code: string; message: string; details?: { target: string; message: string }[] };
}

export interface Reply {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly text: string;
  readonly bytes: Buffer;
  readonly json: Payload;
  readonly statements: readonly { sql: string; parameters: readonly unknown[] }[];
}

export interface Sending {
  readonly user?: unknown;
  readonly headers?: Record<string, string>;
  /** A string is sent as it is, and anything else as JSON. */
  readonly body?: unknown;
}

/** The OData service of an engine, called as the HTTP server calls it. */
export class Client {
  private readonly service;

  constructor(private readonly core: { engine: Engine; operations: readonly CustomOperation[] }) {
    this.service = createODataService(core.engine, core.operations);
  }

  async send(method: string, url: string, { user = null, headers, body }: Sending = {}): Promise<Reply> {
    const session = new Session(this.core.engine, user, { explain: true });
    const response = await this.service.handle(
      {
        method,
        url: url.replace(ROOT, ''),
        headers: { ...(body !== undefined && { 'content-type': 'application/json' }), ...headers },
        body: Buffer.from(typeof body === 'string' ? body : body === undefined ? '' : JSON.stringify(body)),
        serviceRoot: ROOT,
      },
      session,
    );
    const text = response.body.toString();
    const isJson = response.headers['content-type']?.startsWith('application/json') && text !== '';
    const json = JSON.parse(isJson ? text : '{}', (key, value: unknown) =>
      key === '@Querylane.explain' ? undefined : value,
    ) as Payload;
    return {
      ...response,
      text,
      bytes: Buffer.from(response.body),
      json,
      statements: session.statements ?? [],
    };
  }

  get(url: string, sending?: Sending): Promise<Reply> {
    return this.send('GET', url, sending);
  }

  /** The payload of a read that must succeed. */
  async json(url: string, sending?: Sending): Promise<Payload> {
    const { status, text, json } = await this.get(url, sending);
    if (status !== 200) throw new Error(`${String(status)} ${text} for ${url}`);
    return json;
  }

  /** Every page, by following next links. */
  async pages(url: string, sending?: Sending): Promise<Entity[][]> {
    const pages: Entity[][] = [];
    for (let next: unknown = url; typeof next === 'string';) {
      if (pages.length === 500) throw new Error(`The next links of ${url} do not end.`);
      const page = await this.json(next, sending);
      pages.push(page.value);
      next = page['@odata.nextLink'];
    }
    return pages;
  }

  async rows(url: string, sending?: Sending): Promise<Entity[]> {
    return (await this.pages(url, sending)).flat();
  }
}

export function withoutAnnotations(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value), (key, inner: unknown) => (key.includes('@') ? undefined : inner));
}
