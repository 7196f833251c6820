import { Session } from '../../src/engine/session';
import { Writer, type WriterOptions } from '../../src/write/writer';
import type { openModelApi } from '../support/api';

export type Api = Awaited<ReturnType<typeof openModelApi>>;

let serial = 0;

/** A number that no other call gives. */
export function unique(): number {
  return ++serial;
}

export function employeeInput(more: object = {}): Record<string, unknown> {
  const email = `new${unique()}@example.com`;
  return { firstName: 'Ada', surname: 'Byron', email, companyId: 1, addressId: 1, ...more };
}

export const ADDRESS = { city: 'Leeds', country: 'England', zipCode: 'LS1' };

export function writerOf(api: Api, name: string, user: unknown = null, options?: WriterOptions): Writer {
  const resource = api.engine.model.resources.find((candidate) => candidate.name === name)!;
  return new Writer(new Session(api.engine, user), resource, options);
}

/** The statements that writes send during `work`, through the ORM or past it, in lower case. */
export async function writeStatements(api: Api, work: () => Promise<unknown>): Promise<string[]> {
  const { orm, database } = api.engine;
  const knex = orm.em.getConnection().getKnex();
  const statements: string[] = [];
  const record = ({ sql }: { sql: string }): void => void statements.push(sql.toLowerCase());
  const { write, writeAlone } = database;
  const recording = (send) => (commands, transaction) => {
    for (const { statement } of commands) record({ sql: statement.text });
    return send(commands, transaction);
  };
  knex.on('query', record);
  Object.assign(database, { write: recording(write), writeAlone: recording(writeAlone) });
  try {
    await work();
  } finally {
    knex.off('query', record);
    Object.assign(database, { write, writeAlone });
  }
  return statements;
}

/** An error's issues as `path: message`. */
export function issuesOf(error: { issues?: { path: unknown[]; message: string }[] }): string[] {
  return (error.issues ?? []).map(({ path, message }) => `${path.join('.')}: ${message}`);
}
