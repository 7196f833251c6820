import type { Knex } from '@mikro-orm/knex';

const LONGEST_STATEMENT = 300;

/**
 * knex starts an error's message with the statement, and MikroORM has written the values into that. Errors
 * reach logs, so the statement is cut before its first text: it could be a password hash, or a whole image.
 */
export function hideValuesInErrors(knex: Knex): void {
  knex.on('query-error', (error: Error, { sql }: { sql: string }) => {
    const [shown = ''] = sql.slice(0, LONGEST_STATEMENT).split("'");
    if (shown !== sql && error.message.startsWith(sql)) {
      error.message = `${shown}…${error.message.slice(sql.length)}`;
    }
  });
}
