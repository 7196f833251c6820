import { execute, parse } from 'graphql';
import { cycle } from '../../seeds/random';
import { Session } from '../../src/engine/session';
import { contextFor } from '../../src/schema/context';
import { expectNone, queriesFor, SEED, seeds } from '../query/support/cases';
import { openFixture, type Fixture } from '../query/support/fixture';
import { printOperation, STYLES } from '../query/support/print';
import {
  ADMIN,
  randomWorld,
  seeded,
  SHAPES,
  times,
  USERS,
  type Row,
  type User,
} from '../query/support/world';

let api: Fixture;
beforeAll(async () => (api = await openFixture(randomWorld(SEED))));
afterAll(() => api.close());

/** As text, so that the order of fields counts too. */
const asText = ({ data, errors }: Row): string => JSON.stringify({ data, errors });

async function standard(query: string, variableValues: Row, user: User): Promise<Row> {
  const contextValue = contextFor(new Session(api.engine, user));
  return execute({ schema: api.schema, document: parse(query), variableValues, contextValue });
}

describe('compiled execution gives what graphql-js gives', () => {
  it('for random operations', async () => {
    const [responses, failures]: Row[][] = [[], []];
    for (const seed of seeds(60)) {
      for (const round of [0, 1]) {
        const user = cycle(USERS, seed + round);
        const queries = queriesFor(seed, round, user, { mayFail: true, readsSalary: seed % 8 === 0 });
        const roots = times(1 + (seed % 3), () => queries.root());
        const noise = { form: seeded(-seed), values: seeded(-seed - round - 1) };
        const { query, variables } = printOperation(api.schema, roots, cycle(STYLES, seed >> 2), noise);
        const ours = await api.run(query, variables, user);
        const theirs = await standard(query, variables, user);
        if (asText(ours) !== asText(theirs))
          failures.push({
            errors: [ours.errors, theirs.errors],
            query,
            variables,
            ours: ours.data,
            theirs: theirs.data,
          });
        responses.push(ours);
      }
    }
    expectNone(failures);
    // Only an operation that is refused while it is planned leaves the compiled path.
    expect(responses.filter(({ compiled, errors }) => !compiled && !errors)).toEqual([]);
    expect(responses.filter(({ compiled }) => compiled).length / responses.length).toBeGreaterThan(0.85);
  });

  const FAILS = 'filter: { odata: "id div (id sub id) eq 1" }';
  it.each([
    [
      'every scalar',
      `{ people { items { ${Object.keys(SHAPES.Person.fields).join(' ')} home { city } } } }`,
      0,
    ],
    [
      'nothing but type names',
      '{ __typename people(top: 1) { __typename aggregate { __typename } } tagGroups { __typename } }',
      0,
    ],
    ['nothing at all', '{ people @skip(if: true) { totalCount } }', 0],
    [
      'empty selections',
      '{ people(top: 2) { items { id @skip(if: true) } } tags { totalCount @skip(if: true) } }',
      0,
    ],
    ['a missing row', '{ person(id: 0) { id } task(region: "?", number: 1) { title } }', 0],
    [
      'a failing nullable field',
      `{ a: person(id: 1) { id } b: tag(id: 2) { people(${FAILS}) { totalCount } } tags { totalCount } }`,
      1,
    ],
    [
      'a failing required field',
      `{ person(id: 1) { id } people(${FAILS}) { totalCount } ... { people(${FAILS}) { hasNextPage } } }`,
      1,
    ],
    [
      'two failing fields',
      `{ tag(id: 2) { people(${FAILS}) { totalCount } } people(${FAILS}) { totalCount } }`,
      2,
    ],
    [
      'a failing required field before another failure',
      `{ people(${FAILS}) { totalCount } tags(${FAILS}) { totalCount } }`,
      1,
    ],
  ])('for %s', async (_, query, errorCount) => {
    const ours = await api.run(query, {}, ADMIN);
    expect(asText(ours)).toBe(asText(await standard(query, {}, ADMIN)));
    expect([ours.compiled, ours.errors?.length ?? 0]).toEqual([true, errorCount]);
  });

  it.each([{ text: 'a\0' }, { top: 1001 }, { top: -1 }, { skip: -1 }, { after: 'x' }])(
    'for the bad value %j in a cached plan',
    async (bad) => {
      const query = `query($text: String, $top: Int, $skip: Int, $after: String) { tags { totalCount }
      tag(id: 2) { people(filter: { name: { ne: $text } }, top: $top, skip: $skip, after: $after) { endCursor } } }`;
      const first = await api.data(query, { text: '', top: 1, skip: 0 }, ADMIN);
      const good = { text: '', top: 1, skip: 0, after: first.tag.people.endCursor };
      await api.data(query, good, ADMIN);
      const ours = await api.run(query, { ...good, ...bad }, ADMIN);
      expect(ours.errors).toHaveLength(1);
      expect(asText(ours)).toBe(asText(await standard(query, { ...good, ...bad }, ADMIN)));
    },
  );
});
