import type { Knex } from '@mikro-orm/knex';

/** When BEGIN fails, knex may still hand out the transaction, and keep the error to itself. This throws it. */
export async function checkBegun(transaction: Knex.Transaction): Promise<Knex.Transaction> {
  if (transaction.isCompleted()) await transaction.executionPromise;
  return transaction;
}
