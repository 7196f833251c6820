import type { Knex } from '@mikro-orm/knex';

const LONGEST_STATEMENT = 300;

/** knex starts an error's message with the statement. This keeps what the driver itself said. */
function keepDriverMessage(error: Error & { driverMessage?: string }, sql: string): void {
  if (error.message.startsWith(`${sql} - `)) error.driverMessage ??= error.message.slice(sql.length + 3);
}

/**
 * MikroORM has written the values into the statement with which a message starts. Errors reach logs, so the
 * statement is cut before its first text: it could be a password hash, or a whole image.
 */
export function hideValues(error: Error, { sql }: { sql: string }): void {
  keepDriverMessage(error, sql);
  const [shown = ''] = sql.slice(0, LONGEST_STATEMENT).split("'");
  if (shown !== sql && error.message.startsWith(sql)) {
    error.message = `${shown}…${error.message.slice(sql.length)}`;
  }
}

export function hideValuesInErrors(knex: Knex): void {
  knex.on('query-error', hideValues);
}
