import { ownsForeignKey } from '../../model/foreign-keys';
import type { Member } from '../../model/model';

type Given = readonly (readonly [Member, unknown])[];

/**
 * Typed clients and forms send null for whatever they have no value for. So of a relation and its foreign key,
 * one that is null gives way to one that is not, and in a new row a relation that is null is one left out.
 */
export function withoutIdleNulls(given: Given, isNew: boolean): Given {
  if (given.every(([, value]) => value !== null)) return given;
  const values = new Map(given);
  const isSet = (member: Member): boolean => values.get(member) != null;
  const linked = new Set<Member>(
    given.flatMap(([member]) => (ownsForeignKey(member) && isSet(member) ? member.link.from : [])),
  );
  const isIdle = (member: Member): boolean => {
    if (member.kind !== 'relation') return linked.has(member);
    if (!ownsForeignKey(member)) return isNew;
    const { from } = member.link;
    return from.every(isSet) || (isNew && !from.some(({ nullable }) => nullable));
  };
  return given.filter(([member, value]) => value !== null || !isIdle(member));
}
