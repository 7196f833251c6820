import { denied } from '../../errors';
import { foreignKeysOf, perResource } from '../../model/foreign-keys';
import type { Field, FilterObject, Key, Operation, Resource } from '../../model/model';
import { shapeOf } from '../../query/input';
import type { Among, ReadRequest, RowOutput, Rows } from '../../query/request';
import { describeRow } from '../issues';
import { distinctKeys, foundOutputs, identityOf, namingOf, type Found } from '../keys';
import {
  among,
  cachedPlan,
  filterInputs,
  send,
  withParameters,
  type Parameters,
  type Tuples,
} from '../store/statements';
import type { Write } from '../write-call';

export type Change = Exclude<Operation, 'read' | 'create'>;

/** Finds what was found for a key. */
export type Lookup<T> = (key: Key) => T | undefined;

/** Some rows, by the values of some fields. */
export interface Named {
  readonly fields: readonly Field[];
  readonly by: Among['by'];
  readonly tuples: Tuples;
}

export interface Search extends Pick<ReadRequest, 'alsoAllowedTo' | 'unrestricted'> {
  readonly named?: Named;
  readonly filter?: FilterObject;
  readonly top?: number;
  /** Fields to give besides the key. */
  readonly more?: readonly Field[];
  /** The operation to give `isAllowed` for. */
  readonly asking?: Change;
}

const namesOf = (fields: readonly Field[] = []): string => fields.map(({ name }) => name).join();

export function byValues(fields: readonly Field[], keys: readonly Key[]): Named {
  const tuples = keys.map((key) => fields.map(({ name }) => key[name]));
  return { fields, by: tuples.length === 1 ? 'value' : 'values', tuples };
}

export function byFound(resource: Resource, rows: readonly Found[]): Named {
  const { by, tupleOf } = namingOf(resource);
  return {
    fields: resource.key,
    by: by === 'values' && rows.length === 1 ? 'value' : by,
    tuples: rows.map(tupleOf),
  };
}

/** Runs a list read whose plan is kept under `key`. */
export async function readList<T>(
  { session, values: own }: Write,
  subject: object,
  key: string,
  parameters: Parameters,
  request: () => ReadRequest,
): Promise<T[]> {
  const values = withParameters(own, parameters);
  const { statements } = cachedPlan(session, subject, key, values, ({ assumptions }) => ({
    statements: [session.prepare(request(), values, assumptions)] as const,
  }));
  return JSON.parse(await session.runPrivately(statements[0], values)) as T[];
}

/** The rows that the caller can see, or that exist if the search is `unrestricted`. */
export function findRows(write: Write, resource: Resource, search: Search): Promise<Found[]> {
  const { named, filter, top, more } = search;
  const { alsoAllowedTo, asking, unrestricted } = write.trusted ? { ...search, ...TRUSTED } : search;
  if (named?.tuples.length === 0 || (!unrestricted && write.verdict(resource, 'read') === false))
    return Promise.resolve([]);
  const shape = [
    alsoAllowedTo,
    asking,
    unrestricted,
    top,
    named?.by,
    namesOf(named?.fields),
    namesOf(more),
  ].join(' ');
  const parameters = { lists: named && [named.tuples], filter };
  return readList(write, resource, `find ${shape} ${shapeOf(filter)}`, parameters, () => {
    const rows: Rows = {
      among: named && among(named.fields, named.by),
      filter: filter && filterInputs(filter),
      top,
    };
    const allowed: RowOutput[] = asking ? [{ kind: 'allowed', key: 'isAllowed', operation: asking }] : [];
    const outputs = [...foundOutputs(resource, more), ...allowed];
    return { resource, rows, result: { kind: 'list', outputs }, alsoAllowedTo, unrestricted };
  });
}

const TRUSTED = { alsoAllowedTo: undefined, asking: undefined, unrestricted: true };

/**
 * Keeps other writers from the rows, so that what is checked next still holds when they are written. Gives the
 * handles of those that it got, or undefined if the transaction has kept all writers out from its start.
 */
export async function lockRows(
  write: Write,
  resource: Resource,
  named: Named,
): Promise<Set<string> | undefined> {
  if (!write.session.engine.database.dialect.writes.rowLock) return undefined;
  if (!resource.writing?.mayLock || named.tuples.length === 0) return new Set();
  const { fields, by, tuples } = named;
  const [outcome] = await send(write, [
    {
      subject: resource,
      key: `lock ${by} ${namesOf(fields)}`,
      parameters: { lists: [tuples] },
      request: () => ({
        kind: 'lock',
        chosen: { resource, rows: { among: among(fields, by) }, unrestricted: true },
        returning: foundOutputs(resource),
      }),
    },
  ]);
  return new Set(outcome?.rows.map((row) => namingOf(resource).handleOf(JSON.parse(row ?? '') as Found)));
}

/** What a change may have to compare with: the version, and the other parts of a foreign key that it sets in part. */
const comparedFields = perResource((resource): readonly Field[] => [
  ...(resource.version ? [resource.version] : []),
  ...foreignKeysOf(resource).flatMap(({ link }) => (link.from.length > 1 ? link.from : [])),
]);

export function withCompared(resource: Resource, more: readonly Field[] = []): Field[] {
  return [...comparedFields(resource), ...more];
}

/** Locks rows and then reads them, so that what it gives is as they will stay. */
export async function findLocked(
  write: Write,
  resource: Resource,
  search: Search & { named: Named },
): Promise<Found[]> {
  const { handleOf } = namingOf(resource);
  const attempt = async (): Promise<Found[]> => {
    const locked = await lockRows(write, resource, search.named);
    const found = await findRows(write, resource, { ...search, more: withCompared(resource, search.more) });
    for (const row of found) row.isLocked = locked?.has(handleOf(row)) ?? true;
    return found;
  };
  const found = await attempt();
  // A row may have come between the lock and the read. One that cannot be locked even then is kept by a policy.
  return resource.writing?.mayLock && found.some(({ isLocked }) => !isLocked) ? attempt() : found;
}

export function checkAllowed({ session }: Write, resource: Resource, operation: Change, found: Found): void {
  if (found.isAllowed === false)
    throw denied(session.user, `${operation} the ${describeRow(resource, found.key)}`);
}

/** Finds what there is for each of some keys, by the database's own idea of which values are equal. */
export async function lookUp<T>(
  fields: readonly Field[],
  wanted: readonly Key[],
  find: (keys: readonly Key[]) => Promise<readonly T[]>,
  keyOf: (item: T) => Key,
): Promise<Lookup<T>> {
  const keys = distinctKeys(fields, wanted);
  if (keys.length === 0) return () => undefined;
  const found = await find(keys);
  if (keys.length === 1) return () => found[0];
  const items = new Map(found.map((item) => [identityOf(fields, keyOf(item)), item]));
  const missing = keys.filter((key) => !items.has(identityOf(fields, key)));
  // The database has matched a key that is spelt differently, as it does in a column that ignores case.
  for (const key of items.size > keys.length - missing.length ? missing : []) {
    const [item] = await find([key]);
    if (item !== undefined) items.set(identityOf(fields, key), item);
  }
  return (key) => items.get(identityOf(fields, key));
}

/** The row for each of some values of unique fields. With `asking`, the rows are locked for that change. */
export function findByValues(
  write: Write,
  resource: Resource,
  fields: readonly Field[],
  keys: readonly Key[],
  search: Search = {},
): Promise<Lookup<Found>> {
  const isKey = fields.every((field) => resource.key.includes(field));
  const more = [...(isKey ? [] : fields), ...(search.more ?? [])];
  const find = search.asking ? findLocked : findRows;
  return lookUp(
    fields,
    keys,
    (some) => find(write, resource, { ...search, more, named: byValues(fields, some) }),
    ({ key, values }) => (isKey ? key : { ...values }),
  );
}
