import { execFile } from 'node:child_process';
import { mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { FetchClient } from '@odata2ts/http-client-fetch';
import { basic, startServer } from '../support/server';

const MODULES = join(__dirname, '../../node_modules');
let server: Awaited<ReturnType<typeof startServer>>;
let directory: string;
let http: FetchClient;
/** The service class that odata2ts generates from `$metadata`. */
let service;

beforeAll(async () => {
  server = await startServer();
  directory = await mkdtemp(join(tmpdir(), 'querylane-odata2ts-'));
  await symlink(MODULES, join(directory, 'node_modules'));
  await writeFile(join(directory, 'metadata.xml'), (await server.send('/odata/$metadata')).text);
  const compilerOptions = { target: 'es2022', module: 'commonjs', skipLibCheck: true, types: [] };
  await writeFile(join(directory, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const options = [
    '--source',
    'metadata.xml',
    '--output',
    'client',
    '--mode',
    'service',
    '--emit-mode',
    'js',
  ];
  await promisify(execFile)(process.execPath, [join(MODULES, '.bin/odata2ts'), ...options], {
    cwd: directory,
  });
  const { QuerylaneService } = createRequire(join(directory, 'index.js'))('./client/QuerylaneService.js');
  http = new FetchClient({ headers: basic('admin') });
  service = new QuerylaneService(http, `${server.url}/odata`);
}, 180_000);

afterAll(async () => {
  await server?.close();
  await rm(directory, { recursive: true, force: true });
});

describe('a client that odata2ts generates from $metadata', () => {
  test('queries', async () => {
    const { data } = await service.Employees().query((query, { surname, hiredOn, reports }) =>
      query
        .select('id', 'surname')
        .filter(
          surname.toLower().startsWith('r'),
          hiredOn.lt('2024-01-01'),
          reports.any((report) => report.id.gt(0)),
        )
        .expanding('company', (company) => company.select('name'))
        .orderBy(surname.desc())
        .count(),
    );
    const expected = await server.graphql(`{
      employees(filter: { surname: { startsWith: "R" }, hiredOn: { lt: "2024-01-01" }, reports: { any: {} } }, orderBy: [{ surname: DESC }]) {
        items { id surname company { name } }
      }
    }`);
    expect(data['@odata.count']).toBeGreaterThan(0);
    expect(data.value).toMatchObject(expected.data.employees.items);
    expect((await service.Employees(55).address().query()).data.id).toBe(
      (await service.Employees(55).query()).data.addressId,
    );
  });

  test('pages', async () => {
    let { data } = await service
      .Employees()
      .query((query, { companyId }) => query.orderBy(companyId.desc()).count());
    const [count, ids] = [data['@odata.count'], data.value.map(({ id }) => id)];
    expect(ids.length).toBeLessThan(count);
    while (data['@odata.nextLink'] && ids.length <= count) {
      ({ data } = await http.get(data['@odata.nextLink']));
      ids.push(...data.value.map(({ id }) => id));
    }
    expect([ids.length, new Set(ids).size]).toEqual([count, count]);
  });

  test('creates, updates under an ETag, replaces and deletes', async () => {
    const created = await service.Companies().create({ name: "O'Data & Co", version: 0 });
    const company = service.Companies(created.data.id);
    const ifMatch = { headers: { 'if-match': created.headers.etag } };
    await company.patch({ name: 'Patched' }, ifMatch);
    await expect(company.patch({ name: 'Stale' }, ifMatch)).rejects.toMatchObject({ status: 412 });
    await company.update({ ...(await company.query()).data, name: 'Replaced' });
    expect((await company.query()).data).toMatchObject({ name: 'Replaced', version: 3 });
    await company.delete();
    await expect(company.query()).rejects.toThrow('There is no such Company.');
  });

  test('calls actions and functions', async () => {
    const hire = { name: 'Ada', surname: 'Byron', email: 'ada@example.org', addressId: 1 };
    expect((await service.Companies(2).AddCompanyEmployee(hire)).data).toMatchObject({
      firstName: 'Ada',
      companyId: 2,
    });
    const url = 'https://example.org/a?b=c&d=e';
    const bookmark = await service.CreateBookmark({ input: { url, title: 'A' } });
    expect((await service.BookmarkByUrl({ url: bookmark.data.url })).data.id).toBe(bookmark.data.id);
    expect((await service.Bookmarks(bookmark.data.id).ToggleBookmarkRead()).data.isRead).toBe(true);
    expect((await service.LatestMovies()).data.value).toHaveLength(6);
  });
});
