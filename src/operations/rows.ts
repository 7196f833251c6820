import type { Member, Resource, Shape } from '../model/model';
import { toStored } from '../write/store/columns';

/** A member that code may name, which includes the hidden ones. */
export function anyMember(shape: Shape | Resource, name: string): Member | undefined {
  return shape.members.get(name) ?? ('hiddenMembers' in shape ? shape.hiddenMembers.get(name) : undefined);
}

/** A copy of a row of a read's JSON, with times as `Date`s, bytes as `Buffer`s and enums as their values. */
export function withPropertyValues(shape: Shape, row: object): Record<string, unknown> {
  const converted: Record<string, unknown> = { ...row };
  for (const name in converted) {
    const value = converted[name];
    const member = anyMember(shape, name);
    if (value === null || !member) continue;
    if (member.kind === 'field') {
      converted[name] = toStored(member, value);
    } else {
      const inner = member.kind === 'relation' ? member.target : member.shape;
      converted[name] = Array.isArray(value)
        ? value.map((item: object) => withPropertyValues(inner, item))
        : withPropertyValues(inner, value as object);
    }
  }
  return converted;
}
