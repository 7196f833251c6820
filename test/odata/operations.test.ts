import { setTimeout as sleep } from 'node:timers/promises';
import { Arg, Field, Float, InputType, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { DEMO_PASSWORD } from '../../seeds';
import { BoundTo } from '../../src';
import { ann, Item, openShop, Shelf } from '../operations/shop';
import { callers, openDemoApi } from '../support/api';
import { Client, type Entity, type Reply, ROOT, type Sending, withoutAnnotations } from './client';

describe("the bundled apps' operations", () => {
  const { clerk, alice, bob } = callers;
  let api: Awaited<ReturnType<typeof openDemoApi>>;
  let odata: Client;

  beforeAll(async () => {
    api = await openDemoApi();
    odata = new Client(api);
  });
  afterAll(() => api.close());

  const post = (url: string, body?: unknown, more?: Sending): Promise<Reply> =>
    odata.send('POST', url, { user: clerk, body, ...more });
  const hire = (email: string): Entity => ({ Name: 'Ada', surname: 'Byron', email, addressId: 1 });

  test('an action is called on its entity or on its own, and its result takes $select and $expand', async () => {
    expect(
      (await post('Companies(1)/AddCompanyEmployee?$select=firstName&$expand=company', hire('a@example.org')))
        .json,
    ).toMatchObject({
      '@odata.context': `${ROOT}$metadata#Employees(firstName)/$entity`,
      firstName: 'Ada',
      company: { id: 1 },
    });
    expect(
      (await post('Employees(1)/company/Querylane.AddCompanyEmployee', hire('b@example.org'))).json.companyId,
    ).toBe(1);
    expect(
      (await post('addCompanyEmployee', { ...hire('c@example.org'), companyId: 2 })).json.companyId,
    ).toBe(2);
    expect(
      (await post('Companies(2)/AddCompanyEmployee', { ...hire('d@example.org'), CompanyId: 2 })).status,
    ).toBe(200);
  });

  test("an action's ETag is not checked past a change that is about to commit", async () => {
    const { headers, json } = await post('Bookmarks', { url: 'https://example.org/etag', title: 'T' });
    const em = api.engine.orm.em.fork();
    await em.begin();
    await em.nativeUpdate('Bookmark', { id: json.id }, { title: 'Changed' });
    const toggled = post(
      `${headers.location}/ToggleBookmarkRead`,
      {},
      { headers: { 'if-match': headers.etag } },
    );
    await sleep(500);
    await em.commit();
    expect((await toggled).status).toBe(412);
  });

  test('a sign-in inside a batch does not change who sends the requests after it', async () => {
    const requests = [
      { id: '1', method: 'post', url: 'Login', body: { username: 'bob', password: DEMO_PASSWORD } },
      { id: '2', method: 'get', url: 'Me' },
    ];
    expect((await post('$batch', { requests })).json.responses).toMatchObject([
      { body: { user: { username: 'bob' } } },
      { body: { username: 'clerk' } },
    ]);
  });

  test.each<[string, Entity, Sending, number]>([
    ['Companies(9999)/AddCompanyEmployee', {}, {}, 404],
    ['Addresses(1)/AddCompanyEmployee', {}, {}, 404],
    ['Companies(1)/AddCompanyEmployee', { companyId: 2 }, {}, 400],
    ['Companies(1)/AddCompanyEmployee', { addressId: 'x' }, {}, 400],
    ['Companies(1)/AddCompanyEmployee', { unknown: 1 }, {}, 400],
    ['Companies(1)/AddCompanyEmployee', { 'manager@odata.bind': 'Employees(1)' }, {}, 501],
    ['Companies(1)/AddCompanyEmployee?$select=nope', {}, {}, 400],
    ['Companies(1)/AddCompanyEmployee', {}, { user: alice }, 403],
    ['Companies(1)/AddCompanyEmployee', { addressId: 'x' }, { user: alice }, 403],
    ['Companies(1)/AddCompanyEmployee', {}, { headers: { 'if-match': 'W/"99"' } }, 412],
  ])('%s with %j and %j gives %i and does nothing', async (url, more, sending, status) => {
    expect((await post(url, { ...hire('none@example.org'), ...more }, sending)).status).toBe(status);
    expect(await odata.rows("Employees?$filter=email eq 'none@example.org'")).toEqual([]);
  });

  test("an action without parameters needs no body, except from another site's page", async () => {
    const [{ id, isRead }] = await odata.rows(
      `Bookmarks?$filter=ownerId eq ${alice.id} and not isPublic&$top=1`,
      { user: alice },
    );
    const url = `Bookmarks(${id})/ToggleBookmarkRead`;
    expect((await post(url, undefined, { user: alice })).json.isRead).toBe(!isRead);
    expect((await post(url, {}, { user: alice, headers: { prefer: 'return=minimal' } })).status).toBe(204);
    expect((await post(url, undefined, { user: bob })).status).toBe(404);
    expect(
      (await post(url, undefined, { user: alice, headers: { 'sec-fetch-site': 'cross-site' } })).status,
    ).toBe(403);
    expect((await post(url, '', { user: alice, headers: { 'content-type': 'text/plain' } })).status).toBe(
      415,
    );
    expect((await odata.get(url, { user: alice })).status).toBe(405);
    expect((await odata.json(`Bookmarks(${id})`, { user: alice })).isRead).toBe(isRead);
  });

  test('signing in gives a complex value with the user in it', async () => {
    const { json } = await post('Login', { username: 'alice', password: DEMO_PASSWORD }, { user: null });
    expect(json).toMatchObject({
      '@odata.context': `${ROOT}$metadata#Querylane.SignIn`,
      token: expect.any(String),
      user: { username: 'alice' },
    });
  });

  test('a change set cannot undo the count of a failed sign-in, since it cannot hold one', async () => {
    const requests = [
      {
        id: '1',
        atomicityGroup: 'g',
        method: 'post',
        url: 'Login',
        body: { username: 'bob', password: 'wrong' },
      },
    ];
    expect((await post('$batch', { requests })).json.responses).toMatchObject([
      { status: 400, body: { error: { message: expect.stringContaining('on its own') } } },
    ]);
  });

  test("a function's entities keep its order, and take query options", async () => {
    const ids = (await odata.rows('LatestMovies()')).map(({ id }) => id);
    expect(ids).toEqual((await odata.rows('Movies?$orderby=releaseDate desc&$top=6')).map(({ id }) => id));
    expect(await odata.json(`LatestMovies?$filter=id ne ${ids[0]}&$skip=1&$top=2&$count=true`)).toMatchObject(
      { '@odata.count': 5, value: [{ id: ids[2] }, { id: ids[3] }] },
    );
    expect((await odata.rows('LatestMovies?$orderby=id')).map(({ id }) => id)).toEqual(
      ids.toSorted((a, b) => Number(a) - Number(b)),
    );
    expect((await odata.get('LatestMovies()/$count')).status).toBe(501);
    expect((await odata.get('Me')).status).toBe(204);
    expect((await odata.json('Me()', { user: bob })).username).toBe('bob');
  });
});

@InputType()
class Range {
  @Field(() => Int) from!: number;
  @Field(() => Int) to!: number;
}

@ObjectType()
class Pick {
  @Field(() => Int) rank!: number;
  @Field(() => Item, { nullable: true }) item!: { id: number };
}

@Resolver()
class Functions {
  @Query(() => [Pick])
  picks(@Arg('range', () => Range) { from, to }: Range): Pick[] {
    return Array.from({ length: to - from + 1 }, (_, rank) => ({ rank, item: { id: from + rank } }));
  }

  @Query(() => String)
  @BoundTo(() => Shelf, 'shelfId')
  caption(
    @Arg('shelfId', () => Int) shelfId: number,
    @Arg('text', () => String) text: string,
    @Arg('scale', () => Float, { defaultValue: 1 }) scale: number,
  ): string {
    return `${shelfId} ${text} ${scale}`;
  }
}

describe("an app's own functions", () => {
  let shop: Awaited<ReturnType<typeof openShop>>;
  let odata: Client;

  beforeAll(async () => {
    shop = await openShop();
    odata = new Client(await shop.serve([Functions]));
  });
  afterAll(() => shop.close());

  test.each([
    ["Shelves(2)/Caption(text='a''b',scale=0.5)", "2 a'b 0.5"],
    ["Caption(ShelfId=1,text=@t)?@t='x/y'", '1 x/y 1'],
    ["Shelves(1)/Querylane.Caption?@text='z'&scale=2", '1 z 2'],
  ])('%s', async (url, value) => {
    expect(await odata.json(url)).toEqual({ '@odata.context': `${ROOT}$metadata#Edm.String`, value });
  });

  test.each([
    "Shelves(1)/Caption('a')",
    'Shelves(1)/Caption()',
    "Shelves(1)/Caption(text='a',text='b')",
    "Shelves(1)/Caption(text='a')?$top=1",
  ])('%s is refused', async (url) => {
    expect((await odata.get(url)).status).toBe(400);
  });

  test("the entities in a result are read together, under the caller's rules", async () => {
    const { json, statements } = await odata.get(
      'Picks(range=@r)?@r={"from":1,"to":3}&$expand=item($select=name)',
      { user: ann },
    );
    expect(withoutAnnotations(json.value)).toEqual([
      { rank: 0, item: { name: 'item 1' } },
      { rank: 1, item: null },
      { rank: 2, item: { name: 'item 3' } },
    ]);
    expect(statements).toHaveLength(1);
    expect((await odata.json('Picks(range=@r)?@r={"from":1,"to":1}&$select=rank')).value).toEqual([
      { rank: 0 },
    ]);
  });
});
