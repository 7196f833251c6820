import { parseResultJson } from '../../../http/exact-json';
import { allows, type Key, type Member, type Resource, type Shape } from '../../../model/model';
import { tryParseValue } from '../../../model/values';
import { Assumptions, requestValues } from '../../../query/input';
import type { ReadRequest, RowOutput } from '../../../query/request';
import { groupBy, inBatches } from '../../../write/batches';
import { distinctKeys, identityOf, parseKey } from '../../../write/keys';
import type { Call } from '../../call';
import { mayRead } from '../../read/read-back';
import { typedOutput } from '../../read/selection';
import type { JsonRow } from '../../read/shaping';
import type { GivenEntity } from './tree';

/** No property's name starts with '#'. */
const KEY = '#key';
const VERSION = '#version';

/** What the caller can see of a row, of the members that a payload gives. A relation holds its targets' keys. */
export type StoredRow = JsonRow;

export function storedKey(row: StoredRow): Key {
  return row[KEY] as Key;
}

export function storedVersion({ version }: Resource, row: StoredRow): string | number | undefined {
  return version && (row[VERSION] as Record<string, string | number>)[version.name];
}

function keyOutput({ key }: Resource): RowOutput {
  return { kind: 'private', key: KEY, fields: key.map(({ name }) => name) };
}

function valueOutputs(members: Iterable<Member>, user: unknown, above: readonly string[] = []): RowOutput[] {
  return [...members].flatMap((member): RowOutput[] => {
    if (member.kind === 'relation' || !allows(member.read, user)) return [];
    const path = [...above, member.name];
    if (member.kind === 'field') return [typedOutput(member.name, path, member.type)];
    const outputs = valueOutputs(member.shape.members.values(), user, path);
    return [{ kind: 'object', key: member.name, embedded: path, outputs }];
  });
}

function membersGiven({ members }: Shape, entities: readonly GivenEntity[]): Member[] {
  return [...members.values()].filter(({ name }) => entities.some(({ values }) => values.has(name)));
}

/** One more link than is given is enough to tell that a collection differs. */
function linkOutputs(call: Call, entities: readonly GivenEntity[]): RowOutput[] {
  const comparable = entities
    .flatMap(({ relations }) => relations)
    .filter(({ relation, form }) => form === 'inline' || !relation.many)
    .filter(({ relation }) => allows(relation.read, call.session.user) && mayRead(call, relation.target));
  return [...groupBy(comparable, ({ relation }) => relation)].map(([{ name, many, target }, givens]) => ({
    kind: 'related',
    key: name,
    relation: name,
    rows: many ? { top: Math.max(...givens.map((given) => given.entities.length)) + 1 } : {},
    result: { kind: many ? 'list' : 'row', outputs: [keyOutput(target)] },
  }));
}

async function readRows(
  call: Call,
  resource: Resource,
  entities: readonly GivenEntity[],
): Promise<StoredRow[]> {
  const { session } = call;
  const { version } = resource;
  const outputs: RowOutput[] = [
    keyOutput(resource),
    ...(version ? [{ kind: 'private', key: VERSION, fields: [version.name] } as const] : []),
    ...valueOutputs(membersGiven(resource, entities), session.user),
    ...linkOutputs(call, entities),
  ];
  const keys = distinctKeys(
    resource.key,
    entities.map(({ key }) => parseKey(resource, key)),
  );
  const request: ReadRequest = { resource, rows: { keys }, result: { kind: 'list', outputs } };
  const values = requestValues(undefined, session.user);
  const statement = session.prepare(request, values, new Assumptions());
  return parseResultJson(await session.runPrivately(statement, values)) as StoredRow[];
}

/** A key that is not one is left for the write layer to report. */
export function hasValidKey({ resource, key }: GivenEntity): boolean {
  return (
    resource.key.length > 0 &&
    resource.key.every(({ name, type }) => tryParseValue(type, key[name]) !== undefined)
  );
}

export function identityOfGiven({ resource, key }: GivenEntity): string {
  return identityOf(resource.key, parseKey(resource, key));
}

/** The rows of those entities that exist and that the caller can see, read a resource at a time. */
export async function findStored(
  call: Call,
  entities: readonly GivenEntity[],
): Promise<Map<GivenEntity, StoredRow>> {
  const found = new Map<GivenEntity, StoredRow>();
  for (const [resource, group] of groupBy(entities.filter(hasValidKey), (entity) => entity.resource)) {
    if (!mayRead(call, resource)) continue;
    for (const batch of inBatches(group)) {
      const rows = await readRows(call, resource, batch);
      const byKey = new Map(rows.map((row) => [identityOf(resource.key, storedKey(row)), row]));
      for (const entity of batch) {
        // A column that ignores letter case may have the key in another spelling.
        const row = batch.length === 1 ? rows[0] : byKey.get(identityOfGiven(entity));
        if (row) found.set(entity, row);
      }
    }
  }
  return found;
}
