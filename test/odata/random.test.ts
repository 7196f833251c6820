import { cycle } from '../../seeds/random';
import { expectNone, SEED, seeds } from '../query/support/cases';
import { type Fixture, openFixture } from '../query/support/fixture';
import { type Dice, fieldsOf, isOrdered, Terms } from '../query/support/terms';
import {
  isAdmin,
  randomWorld,
  type ResourceName,
  type Row,
  seeded,
  SHAPES,
  times,
  USERS,
} from '../query/support/world';
import { Client, type Entity, type Sending, withoutAnnotations } from './client';

let api: Fixture;
let odata: Client;
beforeAll(async () => {
  api = await openFixture(randomWorld(SEED));
  odata = new Client(api);
});
afterAll(() => api.close());

/** One query in both languages. */
interface Query {
  readonly graphql: string;
  readonly options: readonly [name: string, text: string][];
}

function selection(dice: Dice, shape: ResourceName, depth: number): Query {
  const { form } = dice;
  const { one, many } = SHAPES[shape];
  const names = [...new Set(times(form.int(1, 4), () => form.pick(fieldsOf(dice, shape))[0]))];
  const expanded = Object.entries({ ...one, ...many })
    .filter(([, target]) => target !== 'Home' && depth > 0 && form.chance(0.3))
    .map(([name, target]) => ({
      name,
      ...(name in many ? collection : selection)(dice, target as ResourceName, depth - 1),
    }));
  const expand = expanded
    .map(({ name, options }) => `${name}(${options.map((pair) => pair.join('=')).join(';')})`)
    .join();
  return {
    graphql: `{ ${[...names, ...expanded.map(({ name, graphql }) => name + graphql)].join(' ')} }`,
    options: expand
      ? [
          ['$select', names.join()],
          ['$expand', expand],
        ]
      : [['$select', names.join()]],
  };
}

function collection(dice: Dice, shape: ResourceName, depth: number): Query {
  const { form, values } = dice;
  const written = form.chance(0.7) ? new Terms(dice, { '': shape }).condition(2).text : 'true';
  const filter = written.includes('$it') ? 'true' : written;
  const ordered = fieldsOf(dice, shape).filter(([, kind]) => isOrdered(kind));
  const order = times(form.int(1, 2), () => [form.pick(ordered)[0], form.pick(['ASC', 'DESC'])]);
  const [top, skip] = [values.pick([0, 2, 5, 100]), values.int(0, 2)];
  const inner = selection(dice, shape, depth);
  const orderBy = order.map(([name, direction]) => `{${name}: ${direction}}`).join();
  return {
    graphql: `(filter: {odata: ${JSON.stringify(filter)}}, orderBy: [${orderBy}], top: ${top}, skip: ${skip}) { items ${inner.graphql} }`,
    options: [
      ['$filter', filter],
      ['$orderby', order.map((key) => key.join(' ')).join()],
      ['$top', String(top)],
      ['$skip', String(skip)],
      ...inner.options,
    ],
  };
}

function urlOf(shape: ResourceName, { options }: Query): string {
  return `${SHAPES[shape].roots[1]}?${new URLSearchParams([...options]).toString()}`;
}

/** Appends to each expanded collection, at any depth, the rows behind its next link. */
async function complete(rows: Entity[], sending: Sending): Promise<Entity[]> {
  for (const row of rows) {
    for (const [name, value] of Object.entries(row)) {
      if (name === 'data' || typeof value !== 'object' || value === null) continue;
      const link = row[`${name}@odata.nextLink`];
      if (typeof link === 'string') (value as Entity[]).push(...(await odata.rows(link, sending)));
      await complete([value].flat() as Entity[], sending);
    }
  }
  return rows;
}

const RESOURCES: ResourceName[] = ['Person', 'Person', 'Team', 'Task', 'Note', 'Tag'];

test('random queries give the same rows through GraphQL and through OData pages', async () => {
  const failures: Row[] = [];
  let filled = 0;
  const cases = seeds(50);
  for (const seed of cases) {
    // The second round has the same structure with other values and another caller, so it may meet a cached plan.
    for (const round of [0, 1]) {
      const [user, shape] = [cycle(USERS, seed + round), cycle(RESOURCES, seed)];
      const query = collection(
        { form: seeded(seed), values: seeded(seed * 31 + round), readsSalary: isAdmin(user) },
        shape,
        2,
      );
      const data = await api.data(`{ rows: ${SHAPES[shape].roots[1]}${query.graphql} }`, {}, user);
      const expected = JSON.stringify(data.rows, (key, value) =>
        key === 'photo' && value ? value.replaceAll('+', '-').replaceAll('/', '_') : (value?.items ?? value),
      );
      const sending = {
        user,
        headers: { accept: 'application/json;IEEE754Compatible=true', prefer: 'maxpagesize=3' },
      };
      const url = urlOf(shape, query);
      const actual = JSON.stringify(
        withoutAnnotations(await complete(await odata.rows(url, sending), sending)),
      );
      if (actual !== expected) failures.push({ url, user, actual, expected });
      if (expected !== '[]') filled++;
    }
  }
  expectNone(failures);
  expect(filled).toBeGreaterThan(cases.length * 0.8);
});

test('damaged URLs are answered or refused, and never crash', async () => {
  const pieces =
    `( ) , ; / ' " % %00 %F0 & = @a &@a=@a * $count $ref $it - . : [ {} null 1e999 99999999999999999999 __proto__ constructor home team data &$search= &$compute= &$apply= groupby((name)) aggregate( &$skiptoken=`.split(
      ' ',
    );
  const failures: Row[] = [];
  const statuses = new Set<number>();
  for (const seed of seeds(1000)) {
    const form = seeded(seed);
    const shape = cycle(RESOURCES, seed);
    const { options } = collection({ form, values: form, readsSalary: true }, shape, 1);
    const path = form.pick([
      '',
      '',
      '',
      '(1)',
      "('a')/members",
      '(2)/tasks',
      '(3)/home/city/$value',
      '/$count',
      '(1)/manager/$ref',
    ]);
    let url = `${SHAPES[shape].roots[1]}${path}?${options
      .filter(() => form.chance(0.4))
      .map(([name, text]) => `${name}=${encodeURIComponent(text)}`)
      .join('&')}`;
    for (let edits = form.int(0, 2); edits > 0; edits--) {
      const at = form.int(0, url.length);
      url = url.slice(0, at) + (form.chance(0.7) ? form.pick(pieces) : '') + url.slice(at + form.int(0, 3));
    }
    const { status, text } = await odata.get(url, { user: cycle(USERS, seed) });
    statuses.add(status);
    if (status === 500) failures.push({ url, text });
  }
  expectNone(failures);
  expect([...statuses]).toEqual(expect.arrayContaining([200, 400, 404]));
});
