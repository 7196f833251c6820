import type {
  DriverException,
  EntityDictionary,
  NativeInsertUpdateManyOptions,
  QueryResult,
  Transaction,
} from '@mikro-orm/core';
import { AbstractSqlDriver } from '@mikro-orm/knex';
import { ApiError } from '../errors';

/** What both drivers share, and the upkeep that each does in its own way. */
export abstract class SqlDriver extends AbstractSqlDriver {
  /**
   * Waits for any other transaction that has called this, and holds later ones until this one ends.
   * @internal
   */
  abstract excludeOtherServers(transaction: Transaction): Promise<void>;

  /**
   * Makes a table's next generated `id` follow those that were inserted explicitly.
   * @internal
   */
  abstract continueIds(table: string, transaction: Transaction): Promise<void>;

  /**
   * Refreshes what the query planner knows about the tables.
   * @internal
   */
  abstract gatherStatistics(): Promise<void>;

  /**
   * When the database makes any part of a composite key, MikroORM overwrites the first part with `insertId`
   * or with what the statement returned for it, though neither need be that part's value.
   * @internal
   */
  override async nativeInsertMany<T extends object>(
    entityName: string,
    data: EntityDictionary<T>[],
    options?: NativeInsertUpdateManyOptions<T>,
    transform?: (sql: string) => string,
  ): Promise<QueryResult<T>> {
    const result = await super.nativeInsertMany(entityName, data, options, transform);
    const [first, second] = this.metadata.find(entityName)?.getPrimaryProps() ?? [];
    if (!first || !second || first.targetMeta) return result;
    const [column = ''] = first.fieldNames;
    const rows = (result.rows ?? []) as Record<string, unknown>[];
    for (const [index, row] of rows.entries()) row[column] ??= data[index]?.[first.name];
    return {
      ...result,
      insertId: (rows[0]?.[column] ?? data[0]?.[first.name]) as QueryResult<T>['insertId'],
    };
  }

  /** The refusal of a value that cannot be stored is for the caller, and MikroORM would wrap it. */
  override convertException(error: Error): DriverException {
    if (error instanceof ApiError) throw error;
    return super.convertException(error);
  }
}
