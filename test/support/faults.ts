import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { Client } from 'pg';
import { startCli } from './cli';
import { createPostgresDatabase, createSqliteDatabase, type TestDatabase } from './database';

export type Server = Awaited<ReturnType<typeof startCli>>;

export const KINDS = ['sqlite', 'postgres'] as const;

/** Makes things that are cleaned up, last first, by `hook`: `afterEach` or `afterAll`. */
export function scope(hook: typeof afterEach) {
  const cleanUps: (() => unknown)[] = [];
  hook(async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }, 60_000);

  function keep<T>(thing: T, cleanUp: (thing: T) => unknown): T {
    cleanUps.push(() => cleanUp(thing));
    return thing;
  }

  async function database(kind: TestDatabase['kind']): Promise<TestDatabase> {
    const url = process.env.TEST_DATABASE_URL;
    if (kind === 'postgres' && !url) throw new Error('Run `npm run test:slow`, or set TEST_DATABASE_URL.');
    const made = await (kind === 'sqlite' ? createSqliteDatabase() : createPostgresDatabase(url));
    return keep(made, () => made.drop());
  }

  async function start(...args: Parameters<typeof startCli>): Promise<Server> {
    return keep(await startCli(...args), (server) => server.stop('SIGKILL'));
  }

  /** A connection of another program. `sql` gives each row as an array. */
  async function connect({ kind, location }: Pick<TestDatabase, 'kind' | 'location'>) {
    if (kind === 'sqlite') {
      const file = keep(new Database(location), () => file.close());
      return async (text: string) => {
        const statement = file.prepare(text);
        if (statement.reader) return statement.raw().all();
        statement.run();
        return [];
      };
    }
    const client = keep(new Client(location), () => client.end());
    await client.on('error', () => undefined).connect();
    return async (text: string) => (await client.query({ text, rowMode: 'array' })).rows;
  }

  return { keep, database, start, connect };
}

/** Waits for something that must come about. */
export async function until(what: string, holds: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 30_000; !(await holds()); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
  }
}

/** `OK`, or a GraphQL response's status and first error code. */
export function outcome({ status, errors }): string {
  return errors ? `${status} ${errors[0].extensions.code}` : 'OK';
}

/** What a server has logged as an error. */
export function errorsLogged({ output }: Server): string[] {
  return output.stderr.split('\n').filter((line) => line.includes('"level":"error"'));
}

/**
 * A filter on employees that would take hours: each level multiplies the work by a company's 20 employees,
 * and the last condition uses all levels, so that no planner can take one out of the loop.
 */
export const ENDLESS_FILTER = (() => {
  const names = [...'abcdefg'];
  const lambdas = names.map((name, at) => `${at ? `${names[at - 1]}/` : ''}company/employees/any(${name}: `);
  return `${lambdas.join('')}${names.map((name) => `${name}/id`).join(' add ')} add id eq 0${')'.repeat(names.length)}`;
})();

const STAFF_PER_COMPANY = 3;
const WHOLE = [1, STAFF_PER_COMPANY, STAFF_PER_COMPANY, 1].join();

/** Writes of eight rows in four tables each, by two mutations, with a record of which were acknowledged. */
export class Ledger {
  readonly acknowledged: string[] = [];
  private count = 0;

  /** The next write, as a GraphQL request. Each row that it makes carries `mark`. */
  next() {
    const mark = `mark-${this.count++}`;
    const create = Array.from({ length: STAFF_PER_COMPANY }, (_, at) => ({
      firstName: 'A',
      surname: mark,
      email: `${mark}.${at}@example.com`,
      address: { city: mark, country: 'X', zipCode: '1' },
    }));
    const query = `mutation ($company: CompanyCreateInput!, $genre: GenreCreateInput!) {
      createCompany(input: $company) { id }
      createGenre(input: $genre) { id }
    }`;
    return {
      mark,
      query,
      variables: { company: { name: mark, employees: { create } }, genre: { name: mark } },
    };
  }

  async write(server: Server, headers: Record<string, string>) {
    const { mark, query, variables } = this.next();
    const response = await server.graphql(query, variables, headers);
    if (!response.errors) this.acknowledged.push(mark);
    return response;
  }

  /** Fails if an acknowledged write is missing or any is there in part. Gives the marks that are stored. */
  async audit(sql: (text: string) => Promise<unknown[]>): Promise<string[]> {
    const rows = (await sql(`
      select mark, sum(a), sum(b), sum(c), sum(d) from (
        select name as mark, 1 as a, 0 as b, 0 as c, 0 as d from companies
        union all select surname, 0, 1, 0, 0 from employees
        union all select city, 0, 0, 1, 0 from addresses
        union all select name, 0, 0, 0, 1 from genres
      ) as marked where mark like 'mark-%' group by mark`)) as string[][];
    const stored = new Set(rows.map(([mark]) => mark));
    expect({
      lost: this.acknowledged.filter((mark) => !stored.has(mark)),
      halfDone: rows.filter(([, ...counts]) => counts.join() !== WHOLE),
    }).toEqual({ lost: [], halfDone: [] });
    return [...stored];
  }
}

/** Calls `request` again and again from several clients, each until the server is gone or `stop` is called. */
export function underLoad(clients: number, request: () => Promise<Parameters<typeof outcome>[0]>) {
  const outcomes: string[] = [];
  let isStopped = false;
  const ended = Promise.all(
    Array.from({ length: clients }, async () => {
      try {
        for (let left = 100_000; left > 0 && !isStopped; left--) outcomes.push(outcome(await request()));
      } catch (error) {
        outcomes.push(error.code ?? error.message);
      }
    }),
  );
  return {
    outcomes,
    /** Waits for so many more of an outcome. */
    more(count: number, wanted = 'OK'): Promise<void> {
      const from = outcomes.length;
      const isReached = () => outcomes.slice(from).filter((each) => each === wanted).length >= count;
      return until(`${count} more are ${wanted}`, isReached).catch((error) => {
        throw new Error(`${error.message} There were: ${[...new Set(outcomes)].join(', ')}`);
      });
    },
    /** Gives the different outcomes that there were. */
    async stop(): Promise<string[]> {
      isStopped = true;
      await ended;
      return [...new Set(outcomes)].sort();
    },
  };
}

/** The environment of a server that {@link usageOf} can ask. */
export const REPORTING = {
  NODE_OPTIONS: `--require ${JSON.stringify(require.resolve('./report-usage.js'))}`,
};

/** What a server holds once its garbage is collected. */
export async function usageOf(server: Server): Promise<{ heap: number; rss: number; sockets: number }> {
  const from = server.output.stdout.length;
  server.child.kill('SIGUSR2');
  await until('the server reports', () => server.output.stdout.slice(from).endsWith('}\n'));
  return JSON.parse(server.output.stdout.slice(from));
}
