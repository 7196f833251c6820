import { cycle } from '../../seeds/random';
import { expectNone, queriesFor, SEED, seeds } from './support/cases';
import { answerRow, evaluate, ordered, type Selected } from './support/evaluator';
import { openFixture, type Fixture } from './support/fixture';
import { printOperation, STYLES } from './support/print';
import type { Queries } from './support/queries';
import { linked, randomWorld, SHAPES, USERS, visibleTo, type Row } from './support/world';

const world = randomWorld(SEED);
const views = new Map(USERS.map((user) => [user, linked(visibleTo(user, world))]));
let api: Fixture;
beforeAll(async () => (api = await openFixture(world)));
afterAll(() => api.close());

/** Sums and averages are compared as numbers of 12 digits. */
function canonical(data: unknown): string {
  const rounded = (values: Row): unknown =>
    Object.values(values).map((value) => (value === null ? null : Number(value).toPrecision(12)));
  return JSON.stringify(data, (key, value) => (key === 'sum' || key === 'avg' ? rounded(value) : value));
}

/** Runs each query with three sets of values and callers, and gives the evaluator's answers. */
async function compare(count: number, write: (queries: Queries) => Selected): Promise<Row[]> {
  const [answers, failures]: Row[][] = [[], []];
  for (const seed of seeds(count)) {
    for (const round of [0, 1, 2]) {
      const user = cycle(USERS, seed % 5 === 0 ? 0 : seed + round);
      const root = write(queriesFor(seed, round, user, { readsSalary: seed % 5 === 0 }));
      const { query, variables } = printOperation(api.schema, [root], cycle(STYLES, seed));
      const { data, errors } = await api.run(query, variables, user);
      const expected = evaluate(views.get(user), [root]);
      if (canonical(data) !== canonical(expected))
        failures.push({ query, variables, user, errors, data, expected: errors ? undefined : expected });
      answers.push({ answer: Object.values(expected)[0], name: root.name, view: views.get(user) });
    }
  }
  expectNone(failures);
  return answers;
}

describe('the database agrees with an evaluator in memory', () => {
  it.each([
    ['filter objects', false],
    ['OData expressions', true],
  ])('on %s', async (_, isText) => {
    const answers = await compare(150, (queries) => queries.filtered(isText));
    const selective = answers.filter(({ answer, name, view }) => {
      const [shape] = Object.entries(SHAPES).find(([, { roots }]) => roots[1] === name);
      return answer.items.length > 0 && answer.items.length < view[shape].length;
    });
    expect(selective.length / answers.length).toBeGreaterThan(0.5);
  });

  it('on nested pages, searches, orders, aggregates and groups', async () => {
    const answers = await compare(150, (queries) => queries.root());
    const filled = answers.filter(({ answer }) => answer !== null && (answer.items ?? answer).length !== 0);
    expect(filled.length / answers.length).toBeGreaterThan(0.5);
  });

  it('on walks by cursor', async () => {
    const failures: Row[] = [];
    let pages = 0;
    for (const seed of seeds(60)) {
      const user = cycle(USERS, seed);
      const queries = queriesFor(seed, 0, user);
      const shape = queries.resource();
      const args = { ...queries.conditions(shape), orderBy: queries.orderBy(shape), top: 1 + (seed % 5) };
      const row = [
        ...SHAPES[shape].key.map((name) => ({ name, alias: `key_${name}` })),
        ...queries.row(shape, 0),
      ];
      const fields = [
        { name: 'items', fields: row },
        { name: 'endCursor' },
        { name: 'hasNextPage' },
        { name: 'totalCount' },
      ];
      const expected = ordered(shape, views.get(user)[shape], args).map((each) =>
        answerRow(shape, each, row),
      );
      for (let start = 0, after = null; start === 0 || start < expected.length; start += args.top, pages++) {
        const root = { name: SHAPES[shape].roots[1], alias: 'page', args: { ...args, after }, fields };
        const { query, variables } = printOperation(api.schema, [root], cycle(STYLES, seed));
        const { data, errors } = await api.run(query, variables, user);
        after = data?.page.endCursor;
        const page = {
          items: expected.slice(start, start + args.top),
          endCursor: after,
          hasNextPage: start + args.top < expected.length,
          totalCount: expected.length,
        };
        if (canonical(data?.page) === canonical(page)) continue;
        failures.push({ query, variables, user, errors, data, page });
        break;
      }
    }
    expectNone(failures);
    expect(pages).toBeGreaterThan(seeds(60).length * 4);
  });
});
