import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';
import { ConfigurationError } from '../errors';
import { isPostgresUrl } from '../orm/open';
import { required } from './flags';

/** One read transaction, so the copy is of one moment and in WAL mode holds up no writer. */
function copy(source: string, target: string): void {
  const database = new Database(source, { readonly: true, fileMustExist: true });
  try {
    database.prepare('vacuum into ?').run(target);
  } finally {
    database.close();
  }
}

/** `querylane backup`. The copy gets its name only once it is whole and on disk. */
export function backup(flags: { readonly db?: string }, file: string): void {
  const source = required(flags.db, '--db');
  if (isPostgresUrl(source))
    throw new ConfigurationError('This command copies SQLite files. For PostgreSQL, use pg_dump.');
  if (!existsSync(source)) throw new ConfigurationError(`Cannot back up ${source}: there is no such file.`);
  if (existsSync(file))
    throw new ConfigurationError(`${file} exists already. Choose another name, or remove it.`);
  const partial = `${file}.${process.pid}.partial`;
  let descriptor: number | undefined;
  try {
    // It holds password hashes, so only its owner may read it.
    descriptor = openSync(partial, 'wx', 0o600);
    copy(source, partial);
    fsyncSync(descriptor);
    renameSync(partial, file);
  } catch (error) {
    if (descriptor !== undefined) rmSync(partial, { force: true });
    throw new ConfigurationError(`Cannot back up ${source} to ${file}: ${(error as Error).message}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  console.log(`Copied ${source} to ${file}.`);
}
