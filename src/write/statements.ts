import type { EntityManager } from '@mikro-orm/core';
import type { AbstractSqlConnection, AbstractSqlDriver, Knex } from '@mikro-orm/knex';
import type { Table } from '../model/model';

/** Some columns, with the stored values that they have in each of the wanted rows. */
export type Match = readonly [columns: readonly string[], rows: readonly (readonly unknown[])[]];

function connectionOf(em: EntityManager): AbstractSqlConnection {
  return em.getConnection('write') as AbstractSqlConnection;
}

/** Starts a statement for what the unit of work has no entity for, or would do one row at a time. */
export function queryOn(em: EntityManager, { schema, name }: Table): Knex.QueryBuilder {
  const query = connectionOf(em).getKnex().table(name);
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
  return (em.getDriver() as AbstractSqlDriver).execute(
    sql,
    [...bindings],
    method,
    em.getTransactionContext(),
  );
}

export function rawSql(em: EntityManager, sql: string, ...identifiers: string[]): Knex.Raw {
  return connectionOf(em).getKnex().raw(sql, identifiers);
}
