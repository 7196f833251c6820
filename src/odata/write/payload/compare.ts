import { stringifyExact } from '../../../http/exact-json';
import { shortestDecimal } from '../../../model/decimals';
import { foreignKeysOf, ownsForeignKey } from '../../../model/foreign-keys';
import { allows, type Member, type Shape } from '../../../model/model';
import { tryParseValue } from '../../../model/values';
import { isPlainObject } from '../../../query/input';
import { verdictFor } from '../../../write/access';
import { identityOf } from '../../../write/keys';
import { hasValidKey, identityOfGiven, storedKey, type StoredRow } from './stored';
import type { GivenEntity, GivenRelation } from './tree';

/** Whether writing a value would leave what is stored. A member that was not read is never the same. */
export function isSameValue(member: Member | undefined, given: unknown, stored: unknown): boolean {
  if (!member || member.kind === 'relation' || stored === undefined) return false;
  if (given === null || stored === null) return given === stored;
  if (member.kind === 'embedded') {
    const isSamePart = ([name, part]: [string, unknown]): boolean =>
      isSameValue(member.shape.members.get(name), part, (stored as StoredRow)[name]);
    return isPlainObject(given) && Object.entries(given).every(isSamePart);
  }
  const { type } = member;
  if (type.kind === 'json') return stringifyExact(given) === stringifyExact(stored);
  if (given === stored || type.kind !== 'decimal') return given === stored;
  const decimal = tryParseValue(type, given);
  return typeof decimal === 'string' && shortestDecimal(decimal) === shortestDecimal(stored as string);
}

/** Whether the payload names just the rows that a relation links now. */
export function hasSameLinks(
  owner: GivenEntity,
  given: GivenRelation,
  row: StoredRow,
  user: unknown,
): boolean {
  const { relation, form, entities } = given;
  const { name, many, target } = relation;
  if (many && form !== 'inline') return entities.length === 0;
  if (row[name] === undefined || entities.some((each) => each.role === 'new' || !hasValidKey(each)))
    return false;
  if (entities.length === 0 && ownsForeignKey(relation)) {
    // A link to a hidden row reads as null, and yet null would clear it.
    const seesAll = target.scope === undefined && verdictFor(user, target.rules.read) === true;
    if (!seesAll && !relation.link.from.every((field) => owner.values.has(field.name))) return false;
  }
  const linked = [row[name] ?? []].flat() as StoredRow[];
  const wanted = new Set(entities.map(identityOfGiven));
  return (
    linked.length === wanted.size &&
    linked.every((each) => wanted.has(identityOf(target.key, storedKey(each))))
  );
}

function givesAll(
  shape: Shape,
  given: ReadonlyMap<string, unknown>,
  kept: readonly Member[],
  user: unknown,
): boolean {
  return [...shape.members.values()].every((member) => {
    if (member.kind === 'relation' || kept.includes(member)) return true;
    if (!allows(member.read, user) || !allows(member.write, user)) return true;
    const value = given.get(member.name);
    return member.kind === 'embedded' && isPlainObject(value)
      ? givesAll(member.shape, new Map(Object.entries(value)), [], user)
      : value !== undefined;
  });
}

/** Whether it gives every value that PUT would otherwise reset. */
export function isComplete({ resource, values }: GivenEntity, user: unknown): boolean {
  const kept = [...resource.key, ...foreignKeysOf(resource).flatMap(({ link }) => link.from)];
  return givesAll(resource, values, kept, user);
}
