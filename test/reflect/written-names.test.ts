import { COUNTER, REFLECTED, useApi } from '../write/served/serve';

/** What query builders, drivers and format functions take for something else, even inside a name. */
const MARKS = ['?', '??', '.', '"', "'", '`', '\\', '[]', '*', '$1', '%s', ' as ', '--', ';', ':'];

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** The names in the database. The API drops the mark from each, but keeps letters and digits. */
function namesWith(mark: string, at: number) {
  const names = { post: `my${mark} post${at} row`, tag: `my${mark} ${at} tag`, link: `my${mark} ${at} link` };
  const columns = { key: `my${mark}key`, title: `my${mark}title`, from: `post${mark}id`, to: `tag${mark}id` };
  return Object.fromEntries(
    Object.entries({ ...names, ...columns }).map(([part, name]) => [part, quoted(name)]),
  );
}

const tables = MARKS.map(namesWith).map(
  ({ post, tag, link, key, title, from, to }) => `
    create table ${post} (${key} ${COUNTER}, ${title} text not null unique);
    create table ${tag} (${key} int primary key);
    create table ${link} (${from} int not null references ${post} on delete cascade, ${to} int not null references ${tag}, primary key (${from}, ${to}));
    insert into ${tag} values (1), (2);`,
);

const api = useApi(REFLECTED, { tables: tables.join('') });

it.each(MARKS.map((mark, at) => [mark, at]))(
  'writes to tables and columns with %j in their names',
  async (mark, at) => {
    const names = namesWith(mark, at);
    const type = Object.keys(api.schema.getTypeMap()).find((name) => name.endsWith(`Post${at}Row`));
    const fields = Object.keys(api.schema.getType(type).getFields());
    const [key, title, tags] = [/key$/i, /title$/i, /tags$/i].map((ending) =>
      fields.find((name) => ending.test(name)),
    );

    const { id } = await api.mutate(
      `create${type}(input: { ${title}: "a?", ${tags}: { connect: [{ ${key}: 1 }, { ${key}: 2 }] } }) { id: ${key} }`,
    );
    await api.mutate(
      `update${type}(${key}: ${id}, input: { ${tags}: { disconnect: [{ ${key}: 1 }] } }) { ${key} }`,
    );
    expect(await api.odata('PATCH', `${type}s(${id})`, { [title]: 'b?' })).toMatchObject({ code: 'OK' });
    expect(await api.sql(`select ${names.title}, ${names.to} from ${names.post}, ${names.link}`)).toEqual([
      ['b?', 2],
    ]);

    expect(await api.attempt(`create${type}(input: { ${title}: "b?" }) { ${key} }`)).toMatchObject({
      code: 'CONFLICT',
    });
    const outcome = await api.attempt(`
    made: create${type}s(inputs: [{ ${title}: "c" }, { ${title}: "d" }]) { count }
    changed: update${type}s(filter: { ${title}: { eq: "c" } }, input: { ${title}: "e" }, atMost: 1) { count }
    gone: delete${type}s(filter: { ${title}: { eq: "d" } }, atMost: 1) { count }
    delete${type}(${key}: ${id}) { ${key} }`);
    expect(outcome).toMatchObject({
      data: { made: { count: 2 }, changed: { count: 1 }, gone: { count: 1 } },
    });
    expect(await api.sql(`select ${names.title} from ${names.post}`)).toEqual([['e']]);
  },
);
