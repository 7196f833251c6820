import type { EntityManager } from '@mikro-orm/core';
import type { AbstractSqlConnection, AbstractSqlDriver, Knex } from '@mikro-orm/knex';
import type { Table } from '../model/model';

/** Some columns, with the stored values that they have in each of the wanted rows. */
export type Match = readonly [columns: readonly string[], rows: readonly (readonly unknown[])[]];

/** Querylane starts only on MikroORM's SQL drivers, which have more than the core's types say. */
function knexOf(em: EntityManager): Knex {
  return (em.getConnection('write') as unknown as Pick<AbstractSqlConnection, 'getKnex'>).getKnex();
}

/** Starts a statement for what the unit of work has no entity for, or would do one row at a time. */
export function queryOn(em: EntityManager, { schema, name }: Table): Knex.QueryBuilder {
  const query = knexOf(em).table(name);
  return schema === undefined ? query : query.withSchema(schema);
}

export function matching(query: Knex.QueryBuilder, [columns, rows]: Match): Knex.QueryBuilder {
  const [only, second] = columns;
  return only !== undefined && second === undefined
    ? query.whereIn(
        only,
        rows.map(([value]) => value as Knex.Value),
      )
    : query.whereIn(columns as string[], rows as Knex.Value[][]);
}

/** Runs it through the ORM, in `em`'s transaction if it has one. */
export function execute(
  em: EntityManager,
  query: Knex.QueryBuilder,
  method: 'all' | 'run' = 'run',
): Promise<unknown> {
  const { sql, bindings } = query.toSQL();
  const driver = em.getDriver() as unknown as Pick<AbstractSqlDriver, 'execute'>;
  return driver.execute(sql, [...bindings], method, em.getTransactionContext());
}

export function rawSql(em: EntityManager, sql: string, ...identifiers: string[]): Knex.Raw {
  return knexOf(em).raw(sql, identifiers);
}
