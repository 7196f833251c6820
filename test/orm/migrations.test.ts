import type { MigrationObject } from '@mikro-orm/core';
import { DatabaseSchema, type DatabaseTable } from '@mikro-orm/knex';
import { Migration } from '@mikro-orm/migrations';
import { entities, migrations } from '../../src/apps';
import { migrate } from '../../src/orm/migrate';
import { openOrm, type Orm } from '../../src/orm/open';
import { createTestDatabase, type TestDatabase } from '../support/database';

let database: TestDatabase;
let opened: Orm[];

beforeEach(async () => {
  database = await createTestDatabase();
  opened = [];
});

afterEach(async () => {
  await Promise.all(opened.map((orm) => orm.close()));
  await database.drop();
});

async function open(...later: MigrationObject[]): Promise<Orm> {
  const orm = await openOrm(database.location, { entities, migrations: [...migrations, ...later] });
  opened.push(orm);
  return orm;
}

function step(name: string, sql: string): MigrationObject {
  class Step extends Migration {
    override up(): void {
      this.addSql(sql);
    }
  }
  return { name, class: Step };
}

async function tablesOf(orm: Orm): Promise<DatabaseTable[]> {
  return (await DatabaseSchema.create(orm.em.getConnection(), orm.em.getPlatform(), orm.config)).getTables();
}

const NAMES = migrations.map(({ name }) => name);

describe('the migrated tables', () => {
  /** SQLite takes any type name, and MikroORM would pick vaguer ones than the migration does. */
  const SQLITE_TYPES: Record<string, string> = { boolean: 'integer', varchar: 'text' };

  function outline(table: DatabaseTable): object {
    const columns = table.getColumns().map((column) => {
      const type = column.type
        .toLowerCase()
        .replace(/^int4?$/, 'integer')
        .replace('timestamptz(6)', 'timestamptz')
        .replace(/^bool$/, 'boolean');
      const plain = database.kind === 'sqlite' ? SQLITE_TYPES[type.replace(/\(.*/, '')] : undefined;
      const byDefault = column.autoincrement ? undefined : column.default?.toString().replace(/::.*/, '');
      return [column.name, { type: plain ?? type, nullable: !!column.nullable, byDefault }];
    });
    const references = Object.values(table.getForeignKeys()).map((key) => [
      key.columnNames.join(),
      `${key.referencedTableName.replace('public.', '')} ${key.deleteRule?.toLowerCase() ?? 'no action'}`,
    ]);
    return {
      columns: Object.fromEntries(columns) as object,
      references: Object.fromEntries(references) as object,
    };
  }

  const outlines = (tables: DatabaseTable[]): object =>
    Object.fromEntries(tables.map((table) => [table.name, outline(table)]));

  test('have the columns and foreign keys that the entities declare', async () => {
    const orm = await open();
    await migrate(orm);
    expect(outlines(await tablesOf(orm))).toEqual(outlines(orm.schema.getTargetSchema().getTables()));
  });

  test('have each declared unique index, and an index that starts with each foreign key', async () => {
    const orm = await open();
    await migrate(orm);
    const actual = await tablesOf(orm);
    const missing = orm.schema
      .getTargetSchema()
      .getTables()
      .flatMap((table) => {
        const indexes = actual.find(({ name }) => name === table.name)?.getIndexes() ?? [];
        const uniques = table
          .getIndexes()
          .filter(({ unique, primary }) => unique && !primary)
          .filter(({ keyName }) => !indexes.some((index) => index.unique && index.keyName === keyName))
          .map(({ keyName }) => keyName);
        const keys = Object.values(table.getForeignKeys())
          .filter(({ columnNames: [column] }) => !indexes.some((index) => index.columnNames[0] === column))
          .map(({ constraintName }) => constraintName);
        return [...uniques, ...keys];
      });
    expect(missing).toEqual([]);
  });
});

test('servers that start together apply each migration once', async () => {
  const servers = await Promise.all([open(), open(), open()]);
  expect((await Promise.all(servers.map(migrate))).flat()).toEqual(NAMES);
});

test('a later release applies only what is new, and the earlier one then refuses the database', async () => {
  const earlier = await open();
  await migrate(earlier);
  expect(await migrate(await open(step('9999-later', 'create table later (n integer)')))).toEqual([
    '9999-later',
  ]);
  await expect(migrate(earlier)).rejects.toMatchObject({
    name: 'ConfigurationError',
    message: expect.stringContaining('9999-later') as string,
  });
});

test('if one migration fails, none is applied', async () => {
  const orm = await open(step('9999-broken', 'create table'));
  await expect(migrate(orm)).rejects.toThrow();
  expect(await tablesOf(orm)).toEqual([]);
  expect(await migrate(await open())).toEqual(NAMES);
});
