import { cycle } from '../../seeds/random';
import { expectNone, queriesFor, SEED, seeds } from './support/cases';
import { openFixture, type Fixture } from './support/fixture';
import { printOperation, STYLES } from './support/print';
import { expression, readPage } from './support/reads';
import { Terms } from './support/terms';
import {
  ADMIN,
  randomWorld,
  seeded,
  SHAPES,
  visibleTo,
  type Row,
  type User,
  type World,
} from './support/world';

const NUMBERS = ['rank', 'age', 'hours', 'stars'];
const withNumbers = (row: Row, change: (value: number) => number): Row => ({
  ...row,
  ...Object.fromEntries(NUMBERS.filter((name) => name in row).map((name) => [name, change(row[name])])),
});

function eachTable(world: World, change: (rows: Row[], name: keyof World) => Row[]): World {
  return Object.fromEntries(Object.entries(world).map(([name, rows]) => [name, change(rows, name)])) as World;
}

/** No number here is zero, so that dividing by one fails only where a hidden row is made to hold a zero. */
const base = eachTable(randomWorld(SEED), (rows) =>
  rows.map((row) => withNumbers(row, (value) => (value === 0 ? 4 : value))),
);

/** Without the hidden rows, but for those that a foreign key needs. */
function withoutHidden(user: User): World {
  const visible = visibleTo(user, base);
  const Person = base.Person.filter(
    (person) =>
      visible.Person.includes(person) ||
      [...base.Person, ...visible.Task].some((row) => (row.managerId ?? row.personId) === person.id),
  );
  const links = base.links.filter(
    (link) =>
      visible.Person.some(({ id }) => id === link.personId) &&
      visible.Tag.some(({ id }) => id === link.tagId),
  );
  return {
    ...base,
    Person: Person.map((person) => ({ ...person, salary: null })),
    Task: visible.Task,
    Note: visible.Note,
    links,
  };
}

/** With other values in every hidden row and field, and more hidden rows. */
function withOtherHidden(user: User): World {
  const [visible, other] = [visibleTo(user, base), randomWorld(SEED + 1000)];
  const keepingItHidden = [
    'code',
    'id',
    'region',
    'number',
    'taskRegion',
    'taskNumber',
    'isHidden',
    'tenant',
    'isDraft',
    'weight',
  ];
  const world = eachTable(base, (rows, name) =>
    rows.map((row, index) => {
      const twin = other[name][index];
      if (visible[name].includes(row))
        return name === 'Person' ? { ...row, salary: twin.salary, secret: twin.secret } : row;
      const kept = keepingItHidden.filter((key) => key in row).map((key) => [key, row[key]]);
      return { ...withNumbers(twin, () => 0), ...Object.fromEntries(kept) };
    }),
  );
  const zeroed = (rows: Row[]): Row[] => rows.map((row) => withNumbers(row, () => 0));
  world.Person.push(...zeroed(other.Person).map((row) => ({ ...row, id: -row.id, tenant: 7 })));
  world.Task.push(...zeroed(other.Task).map((row) => ({ ...row, number: -1 - row.number, isDraft: true })));
  world.Note.push(
    ...zeroed(other.Note).map((row) => ({ ...row, id: -row.id, taskNumber: -1 - row.taskNumber })),
  );
  world.Tag.push({ id: 0, title: 'Ann', weight: 0 });
  world.Team.push({ code: 'A', name: 'Ann', isHidden: true });
  world.links = [
    ...world.links,
    ...base.Person.flatMap(({ id }) => [
      { personId: id, tagId: 0 },
      { personId: -id, tagId: 2 },
    ]),
  ];
  return world;
}

let api: Fixture;
beforeAll(async () => (api = await openFixture(base)));
afterAll(() => api.close());

interface Probe {
  readonly asks: unknown;
  ask(user: User): Promise<Row>;
}

function graphql(query: string, variables: Row = {}): Probe {
  const ask = async (user: User): Promise<Row> => {
    const { data, errors } = await api.run(query, variables, user);
    return { data, errors };
  };
  return { asks: [query, variables], ask };
}

function failing(asks: unknown, read: (user: User) => Promise<unknown>): Probe {
  return {
    asks,
    ask: (user) =>
      read(user).then(
        (data) => ({ data }),
        ({ message }) => ({ errors: [message] }),
      ),
  };
}

/** The first two pages in the order of an expression. */
function ordering(name: string, text: string, where = 'true'): Probe {
  const rows = {
    where: expression(where),
    orderBy: [{ expression: expression(text), descending: false }],
    top: 2,
  };
  return failing([name, 'orderBy', text, where], async (user) => {
    const first = await readPage(api, user, name, rows, text);
    return [first, await readPage(api, user, name, { ...rows, after: first.endCursor ?? undefined }, text)];
  });
}

/** A condition on groups' keys, which a database may move to the rows before they are grouped. */
function grouping(name: string, key: string): Probe {
  const group = {
    values: [{ path: ['key'], expression: expression(key) }],
    where: expression('12 div key gt 1'),
  };
  return failing([name, 'groupBy', key], (user) => readPage(api, user, name, { group }, 'key'));
}

const DIVISORS = {
  Note: ['stars', 'task/hours', 'task/person/rank'],
  Task: ['hours', 'person/rank', 'tag/weight', 'person/manager/doubled'],
  Person: ['rank', 'doubled', 'manager/age'],
  Tag: ['weight'],
};

/** Reads that succeed unless they are evaluated on a hidden row. */
const aimed: Probe[] = [
  ...Object.entries(DIVISORS).flatMap(([name, divisors]) =>
    divisors.flatMap((divisor) => [
      ...[
        `12 div ${divisor} gt 1`,
        `${divisor} ge 0 and 12 mod ${divisor} eq 0`,
        `substring('abc', 0, ${divisor} mul ${divisor} sub 1) ne ''`,
      ].map((odata) => graphql(`{ ${SHAPES[name].roots[1]}(filter: { odata: "${odata}" }) { totalCount } }`)),
      ordering(name, `12 div ${divisor}`),
      ordering(name, `12 div ${divisor}`, `${divisor} ge 0`),
      grouping(name, divisor),
    ]),
  ),
  graphql('{ notes(filter: { share: { gt: 1 } }) { totalCount } }'),
  graphql('{ notes(filter: { id: { eq: -1 }, odata: "stars eq id div 0" }) { totalCount } }'),
  graphql('{ notes(filter: { task: { isDraft: { eq: false } }, share: { gt: 1 } }) { totalCount } }'),
  graphql('{ tasks(filter: { odata: "person/tenant eq 1 and 12 div person/rank gt 1" }) { totalCount } }'),
  graphql('{ notes(filter: { odata: "task/isDraft eq false and 12 div task/hours gt 1" }) { totalCount } }'),
  graphql(
    '{ teams { items { tasks(filter: { odata: "notes/any(n: 12 div n/stars gt 1)" }) { totalCount } } } }',
  ),
  graphql('{ people(filter: { odata: "taskTags/all(t: 12 div t/weight gt rank)" }) { totalCount } }'),
];

function random(user: User): Probe[] {
  return seeds(120)
    .map((seed) => {
      const queries = queriesFor(seed, 0, user, { mayFail: true, readsSalary: seed % 10 === 0 });
      const root = seed % 3 === 0 ? queries.filtered(true) : queries.root();
      const { query, variables } = printOperation(api.schema, [root], cycle(STYLES, seed >> 2));
      return graphql(query, variables);
    })
    .concat(
      seeds(20).map((seed) => {
        const name = cycle(Object.keys(DIVISORS), seed);
        const dice = { form: seeded(seed), values: seeded(-seed), readsSalary: false, mayFail: true };
        return ordering(name, new Terms(dice, { '': name }).condition(2).text);
      }),
    );
}

async function answers(world: World, probes: readonly Probe[], user: User): Promise<Row[]> {
  await api.store(world);
  const all: Row[] = [];
  for (const probe of probes) all.push(await probe.ask(user));
  return all;
}

async function differences(
  probes: readonly Probe[],
  owner: User,
  caller: User,
): Promise<{ first: Row[]; changed: Row[] }> {
  const first = await answers(withoutHidden(owner), probes, caller);
  const second = await answers(withOtherHidden(owner), probes, caller);
  const changed = probes
    .map(({ asks }, index) => ({ asks, first: first[index], second: second[index] }))
    .filter((both) => JSON.stringify(both.first) !== JSON.stringify(both.second));
  return { first, changed };
}

describe.each([
  ['a signed-in caller', { id: 1, roles: [] }],
  ['an anonymous caller', null],
])('changing what %s cannot see', (_, user) => {
  it('changes no answer or error of a random read', async () => {
    const { first, changed } = await differences(random(user), user, user);
    expectNone(changed);
    expect(first.filter(({ errors }) => !errors).length / first.length).toBeGreaterThan(0.75);
  });

  it('never makes a read fail on a hidden row', async () => {
    const { first, changed } = await differences(aimed, user, user);
    expectNone([
      ...changed.map(({ asks, second }) => ({ asks, errors: second.errors })),
      ...first.filter(({ errors }) => errors),
    ]);
  });
});

it('changes most answers for an admin, who sees it all', async () => {
  const probes = [...aimed, ...random(null).slice(0, 60)];
  const { changed } = await differences(probes, null, ADMIN);
  expect(changed.length / probes.length).toBeGreaterThan(0.6);
});
