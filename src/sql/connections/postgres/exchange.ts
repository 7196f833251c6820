import { constants } from 'node:buffer';
import type { ClientBase, Connection, Submittable } from 'pg';
import type { SqlValue } from '../../database';
import { tooBig, tooComplex } from '../errors';

/** The protocol counts parameters in 16 bits. */
const MAX_PARAMETERS = 65_535;
/** pg throws outside any handler, ending the process, on a value too long for a string. This stops well short. */
const MAX_RESULT_BYTES = constants.MAX_STRING_LENGTH / 2;

/** One statement to run, with the housekeeping that travels in the same round trip. */
export interface ExchangeRequest {
  /** The statement's name on the server; empty for one that is not kept. */
  readonly name: string;
  /** Undefined if the server already has it under that name. */
  readonly text: string | undefined;
  readonly values: readonly SqlValue[];
  /** Names of statements to drop first. */
  readonly drop?: readonly string[];
  /** Statements to run around it, in the same transaction. */
  readonly before?: string;
  readonly after?: string;
}

function encode(value: SqlValue): string | Buffer | null {
  if (typeof value !== 'object') return String(value);
  if (value === null || Buffer.isBuffer(value)) return value;
  return `{${value.map((element) => `"${String(element).replace(/["\\]/g, '\\$&')}"`).join(',')}}`;
}

function send(
  connection: Connection,
  name: string,
  text?: string,
  values?: (string | Buffer | null)[],
): void {
  if (text !== undefined) connection.parse({ name, text, types: [] }, true);
  connection.bind({ statement: name, values }, true);
  connection.execute({}, true);
}

/**
 * A query in pg's interface for custom ones. Unlike pg's own it asks for no row description, builds no
 * result, leaves no record of its name in the client, and can send several statements before one Sync.
 */
class ExchangeQuery implements Submittable {
  private result: string | null = null;
  /** Statements to complete before the one whose row is wanted. */
  private ahead: number;
  private received = 0;
  private stream: Connection['stream'] | undefined;

  constructor(
    private readonly request: ExchangeRequest,
    /** pg wraps this property where the connection has a `query_timeout`. */
    public callback: (error: Error | undefined, result: string | null) => void,
  ) {
    this.ahead = request.before === undefined ? 0 : 1;
  }

  submit(connection: Connection): void {
    const { name, text, values, drop, before, after } = this.request;
    this.stream = connection.stream.on('data', this.count);
    connection.stream.cork();
    if (drop) for (const dropped of drop) connection.close({ type: 'S', name: dropped }, true);
    if (before !== undefined) send(connection, '', before);
    send(connection, name, text, values.map(encode));
    if (after !== undefined) send(connection, '', after);
    connection.sync();
    connection.stream.uncork();
  }

  handleDataRow(row: { fields: (string | null)[] }): void {
    if (this.ahead === 0) this.result ??= row.fields[0] ?? null;
  }

  handleCommandComplete(): void {
    this.ahead--;
  }

  handleError(error: Error): void {
    this.finish(error);
  }

  handleReadyForQuery(): void {
    this.finish(undefined);
  }

  private finish(error: Error | undefined): void {
    this.stream?.off('data', this.count);
    this.callback(error, this.result);
  }

  private readonly count = (chunk: Buffer): void => {
    this.received += chunk.length;
    if (this.received > MAX_RESULT_BYTES) this.stream?.destroy(tooBig());
  };
}

/** Runs a statement in one round trip, and gives the text of the first column of its first row. */
export function exchange(client: ClientBase, request: ExchangeRequest): Promise<string | null> {
  return new Promise((resolve, reject) => {
    if (request.values.length > MAX_PARAMETERS) throw tooComplex();
    client.query(
      new ExchangeQuery(request, (error, result) => {
        if (error) reject(error);
        else resolve(result);
      }),
    );
  });
}
