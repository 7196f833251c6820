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

/** The statements that the ORM runs during `work`. */
export async function ormStatements(api: Api, work: () => Promise<unknown>): Promise<string[]> {
  const knex = api.engine.orm.em.getConnection().getKnex();
  const statements: string[] = [];
  const record = ({ sql }: { sql: string }): void => void statements.push(sql);
  knex.on('query', record);
  try {
    await work();
  } finally {
    knex.off('query', record);
  }
  return statements;
}

/** An error's issues as `path: message`. */
export function issuesOf(error: { issues?: { path: unknown[]; message: string }[] }): string[] {
  return (error.issues ?? []).map(({ path, message }) => `${path.join('.')}: ${message}`);
}
