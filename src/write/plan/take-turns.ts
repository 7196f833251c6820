import { createHash } from 'node:crypto';
import type { Field, Key, Resource } from '../../model/model';
import { identityOf } from '../keys';
import { cachedPlan, commandsOf, parametersIn, withParameters } from '../store/statements';
import type { Write } from '../write-call';

/** PostgreSQL has room for about this many locks for each connection. */
const MOST_LOCKS = 50;

const locksHeld = new WeakMap<object, number>();

/** A positive 32-bit number. Texts that share one only wait for each other needlessly. */
function numberFor(text: string): number {
  return createHash('sha256').update(text).digest().readUInt32BE() >>> 1 || 1;
}

/**
 * A row that does not exist cannot be locked, so writers that would create it take turns by its unique values, until
 * their transactions end. False if the database lets only one write at a time anyway.
 */
export async function takeTurns(
  write: Write,
  resource: Resource,
  fields: readonly Field[],
  keys: readonly Key[],
): Promise<boolean> {
  const { session, em } = write;
  const { valueLock } = session.engine.database.dialect.writes;
  if (!valueLock || keys.length === 0) return false;
  const held = (locksHeld.get(em) ?? 0) + keys.length;
  locksHeld.set(em, held);
  const isWholeTable = held > MOST_LOCKS;
  // The column may ignore case. Taking the locks in order keeps two writers from waiting for each other.
  const numbers = isWholeTable
    ? []
    : keys.map((key) => numberFor(identityOf(fields, key).toLowerCase())).sort((a, b) => a - b);
  const values = withParameters(write.values, { lists: [[numbers]] });
  const plan = cachedPlan(session, resource, `turns ${String(isWholeTable)}`, values, ({ compiler }) => {
    const table = numberFor(`querylane ${resource.table.name}`);
    const read = isWholeTable
      ? undefined
      : (request: typeof values) => parametersIn(request).lists?.[0]?.[0] as number[];
    return { statements: compiler.finish([valueLock(() => table, read)]) };
  });
  await session.write(commandsOf(plan, values));
  return true;
}
