import { resource } from '../../src';
import { type App, openApp } from '../model/fixture';
import { ADA, Buyer, entities, fill, Line, Order, Product, RegionTotal } from '../model/shop';
import { reflect, type Reflected } from '../reflect/fixture';
import { databaseKind } from '../support/database';
import { Client, ROOT, withoutAnnotations } from './client';

describe('entities with embedded values, enums and keys of every form', () => {
  let app: App;
  let odata: Client;

  beforeAll(async () => {
    app = await openApp({ entities });
    await fill(app.orm);
    const writable = [Buyer, Product, Order, Line].map((entity) =>
      resource<object, unknown>(entity, { access: { read: true, write: true } }),
    );
    odata = new Client(await app.serve(...writable, resource(RegionTotal, { access: { read: true } })));
  });
  afterAll(() => app.close());

  test('a complex value is selected whole, by path or with nested $select', async () => {
    const home = async (query: string): Promise<unknown> =>
      (await odata.json(`Buyers(${ADA})?${query}`)).home;
    expect(await home('')).toEqual({ city: 'Oslo', point: { latitude: 59.9 } });
    expect(await home('$select=Home/Point/Latitude')).toEqual({ point: { latitude: 59.9 } });
    expect(await home('$select=home($select=city),home/point')).toEqual({
      city: 'Oslo',
      point: { latitude: 59.9 },
    });
    expect(await odata.json(`Buyers(${ADA})/home?$select=city`)).toEqual({
      '@odata.context': `${ROOT}$metadata#Buyers(${ADA})/home(city)`,
      city: 'Oslo',
    });
    expect((await odata.get(`Buyers(${ADA})/home/point/latitude/$value`)).text).toBe('59.9');
    expect((await odata.get(`Buyers(${ADA})/home/doorCode`)).status).toBe(404);
    expect(await odata.rows("Buyers?$filter=name eq 'Bo'")).toMatchObject([{ home: null }]);
  });

  test('PATCH merges into a complex value, and PUT replaces it', async () => {
    const { headers } = await odata.send('POST', 'Buyers', {
      body: { name: 'Cy', home: { City: 'Rome', point: { latitude: 41.9 } } },
    });
    const url = `${headers.location}/home`;
    await odata.send('PATCH', url, { body: { city: 'Roma' } });
    expect(await odata.json(url)).toMatchObject({ city: 'Roma', point: { latitude: 41.9 } });
    await odata.send('PUT', url, { body: { city: 'Bari' } });
    expect(await odata.json(url)).toMatchObject({ city: 'Bari', point: null });
    await odata.send('DELETE', url);
    expect((await odata.get(url)).status).toBe(204);
  });

  test('a composite key takes its parts by name, in any order', async () => {
    expect(await odata.json("Orders(Number=1,region='N')?$select=priority")).toMatchObject({
      '@odata.id': `${ROOT}Orders(region='N',number=1)`,
      priority: 'High',
    });
    expect(await odata.rows("Orders(region='N',number=1)/products")).toMatchObject([{ code: 'tea' }]);
    expect((await odata.get("Orders('N',1)")).json.error.message).toBe(
      'Give the key as Orders(region=…,number=…).',
    );
  });

  test.each(["'High'", "Querylane.Priority'High'", "Querylane.Priority'2'"])(
    'an enum compares with %s',
    async (literal) => {
      expect(await odata.rows(`Orders?$filter=priority eq ${literal}`)).toMatchObject([{ region: 'N' }]);
    },
  );

  test('PUT and PATCH create an entity whose key may be chosen, unless a condition forbids it', async () => {
    const url = "Products('a%2Fb%20''%C3%A9''%3F%26%23(%2B)')";
    const body = { price: 1.5, state: (await odata.json("Products('tea')")).state };
    expect((await odata.send('PUT', url, { body, headers: { 'if-match': '*' } })).status).toBe(412);
    expect(await odata.send('PUT', url, { body })).toMatchObject({
      status: 201,
      headers: { location: ROOT + url },
      json: { code: "a/b 'é'?&#(+)" },
    });
    expect((await odata.send('PATCH', url, { body, headers: { 'if-none-match': '*' } })).status).toBe(412);
    expect((await odata.send('PATCH', url, { body: { price: 2 } })).status).toBe(204);
    expect((await odata.send('PATCH', url, { body, headers: { 'if-match': 'W/"1"' } })).status).toBe(412);
    expect((await odata.json(url)).price).toBe(2);
    expect(
      (await odata.send('PATCH', "Products('new')", { body, headers: { 'if-none-match': '*' } })).status,
    ).toBe(201);
  });

  test('rows without a key are complex values that a function gives, and can be paged', async () => {
    const pages = await odata.pages('RegionTotals()?$orderby=region desc', {
      headers: { prefer: 'maxpagesize=1' },
    });
    expect(pages).toEqual([[{ region: 'S', orderCount: 1 }], [{ region: 'N', orderCount: 1 }]]);
    expect((await odata.json('RegionTotals'))['@odata.context']).toBe(
      `${ROOT}$metadata#Collection(Querylane.RegionTotal)`,
    );
    expect((await odata.get('RegionTotals(1)')).status).toBe(400);
    expect((await odata.send('POST', 'RegionTotals', { body: {} })).status).toBe(405);
    expect((await odata.get('$metadata')).text).toContain(
      '<FunctionImport Name="RegionTotals" Function="Querylane.RegionTotals" IncludeInServiceDocument="true"/>',
    );
  });
});

describe('values that JSON has no type for', () => {
  let api: Reflected;
  let odata: Client;

  beforeAll(async () => {
    const binary = databaseKind === 'postgres' ? 'bytea' : 'blob';
    api = await reflect(
      `create table sample (code text primary key, big bigint, amount numeric(12, 2), ratio double precision, bytes ${binary}, doc json)`,
      { write: true },
    );
    odata = new Client(api);
  });
  afterAll(() => api.close());

  test('long numbers keep every digit, as numbers or as strings', async () => {
    const body = '{"code":"n","big":9007199254740993,"amount":0.10,"ratio":0.30000000000000004}';
    expect((await odata.send('POST', 'Samples', { body })).text).toContain(body.slice(1, -1));
    const { json, headers } = await odata.get('Samples?$filter=big eq 9007199254740993&$count=true', {
      headers: { accept: 'application/json;IEEE754Compatible=true' },
    });
    expect(json).toMatchObject({
      '@odata.count': '1',
      value: [{ big: '9007199254740993', amount: '0.10', ratio: 0.1 + 0.2 }],
    });
    expect(headers['content-type']).toContain('IEEE754Compatible=true');
    const batch =
      '{"requests":[{"id":"1","method":"patch","url":"Samples(\'n\')?$select=big","body":{"big":-9007199254740995}}]}';
    expect((await odata.send('POST', '$batch', { body: batch })).text).toContain('"big":-9007199254740995}');
  });

  test('binary is base64url, JSON is itself, and infinity has a name', async () => {
    const sample = {
      code: 'b',
      big: null,
      amount: null,
      ratio: '-INF',
      bytes: '-_8=',
      doc: { a: [1, null, 'é'] },
    };
    expect(withoutAnnotations((await odata.send('POST', 'Samples', { body: sample })).json)).toEqual(sample);
    expect((await odata.get("Samples('b')/bytes/$value")).bytes).toEqual(Buffer.from([0xfb, 0xff]));
    await odata.send('PUT', "Samples('b')/bytes/$value", {
      body: 'raw',
      headers: { 'content-type': 'application/octet-stream' },
    });
    expect((await odata.json("Samples('b')/bytes")).value).toBe('cmF3');
    await odata.send('POST', 'Samples', { body: { code: 'a', ratio: 'INF' } });
    const rows = await odata.rows("Samples?$filter=code ne 'n'&$orderby=ratio", {
      headers: { prefer: 'maxpagesize=1' },
    });
    expect(rows.map(({ ratio }) => ratio)).toEqual(['-INF', 'INF']);
  });
});
