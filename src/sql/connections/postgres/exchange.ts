import { constants } from 'node:buffer';
import type { ClientBase, Connection, Submittable } from 'pg';
import type { Outcome, SqlValue } from '../../database';
import { tooBig, tooComplex } from '../errors';

/** The protocol counts parameters in 16 bits. */
const MAX_PARAMETERS = 65_535;
/** pg throws outside any handler, ending the process, on a value too long for a string. This stops well short. */
const MAX_RESULT_BYTES = constants.MAX_STRING_LENGTH / 2;

/** One statement of a flight. */
export interface Message {
  /** The statement's name on the server; empty for one that is not kept. */
  readonly name: string;
  /** Undefined if the server already has it under that name. */
  readonly text: string | undefined;
  readonly values: readonly SqlValue[];
}

function encode(value: SqlValue): string | Buffer | null {
  if (typeof value !== 'object') return String(value);
  if (value === null || Buffer.isBuffer(value)) return value;
  return `{${value.map((element) => `"${String(element).replace(/["\\]/g, '\\$&')}"`).join(',')}}`;
}

/**
 * A query in pg's interface for custom ones. Unlike pg's own it asks for no row description, builds no
 * result, leaves no record of its name in the client, and can send several statements before one Sync.
 */
class ExchangeQuery implements Submittable {
  private readonly outcomes: Outcome[] = [];
  private rows: (string | null)[] = [];
  private received = 0;
  private stream: Connection['stream'] | undefined;

  constructor(
    private readonly messages: readonly Message[],
    private readonly drop: readonly string[],
    /** pg wraps this property where the connection has a `query_timeout`. */
    public callback: (error: Error | undefined, outcomes: Outcome[]) => void,
  ) {}

  submit(connection: Connection): void {
    this.stream = connection.stream.on('data', this.count);
    connection.stream.cork();
    for (const name of this.drop) connection.close({ type: 'S', name }, true);
    for (const { name, text, values } of this.messages) {
      if (text !== undefined) connection.parse({ name, text, types: [] }, true);
      connection.bind({ statement: name, values: values.map(encode) }, true);
      connection.execute({}, true);
    }
    connection.sync();
    connection.stream.uncork();
  }

  handleDataRow(row: { fields: (string | null)[] }): void {
    this.rows.push(row.fields[0] ?? null);
  }

  /** The tag ends in the number of rows, as `INSERT 0 5` does. */
  handleCommandComplete({ text }: { text: string }): void {
    this.outcomes.push({ rows: this.rows, count: Number(text.slice(text.lastIndexOf(' ') + 1)) || 0 });
    this.rows = [];
  }

  handleError(error: Error): void {
    this.finish(error);
  }

  handleReadyForQuery(): void {
    this.finish(undefined);
  }

  private finish(error: Error | undefined): void {
    this.stream?.off('data', this.count);
    this.callback(error, this.outcomes);
  }

  private readonly count = (chunk: Buffer): void => {
    this.received += chunk.length;
    if (this.received > MAX_RESULT_BYTES) this.stream?.destroy(tooBig());
  };
}

/** Runs statements in one round trip, after dropping the prepared ones that `drop` names. */
export function exchange(
  client: ClientBase,
  messages: readonly Message[],
  drop: readonly string[] = [],
): Promise<Outcome[]> {
  return new Promise((resolve, reject) => {
    if (messages.some(({ values }) => values.length > MAX_PARAMETERS)) throw tooComplex();
    client.query(
      new ExchangeQuery(messages, drop, (error, outcomes) => {
        if (error) reject(error);
        else resolve(outcomes);
      }),
    );
  });
}
