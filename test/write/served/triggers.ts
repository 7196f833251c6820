import { isPostgres } from './serve';

let count = 0;

/** A row trigger on either database. `event` is like `before insert on note`. */
export function trigger(event: string, condition: string, statements: string): string {
  const name = `trigger_${++count}`;
  if (!isPostgres) return `create trigger ${name} ${event} when ${condition} begin ${statements}; end;`;
  return `
    create function ${name}() returns trigger language plpgsql as $$
      begin ${statements}; return coalesce(new, old); end $$;
    create trigger ${name} ${event} for each row when (${condition}) execute function ${name}();`;
}

/** The statement by which a trigger leaves its row unwritten, with no error. */
export const SKIP = isPostgres ? 'return null' : 'select raise(ignore)';

/** The statement by which a trigger refuses its row. */
export function raise(sentence: string): string {
  return isPostgres ? `raise exception '${sentence}'` : `select raise(abort, '${sentence}')`;
}
