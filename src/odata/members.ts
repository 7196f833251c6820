import { badInput } from '../errors';
import { allows, type Member, type Shape } from '../model/model';
import { findByName } from '../query/members';
import { didYouMean } from '../query/suggest';

/** Says that a name is unknown, suggesting only what the caller may see. */
export function unknownProperty(
  shape: Shape,
  name: string,
  user: unknown,
  others: Iterable<string> = [],
): string {
  const readable = [...shape.members.values()]
    .filter(({ read }) => allows(read, user))
    .map((member) => member.name);
  return `Unknown property '${name}' of ${shape.name}.${didYouMean(name, [...readable, ...others])}`;
}

/** The member with this name in any letter case. Whether the caller may read it is the planner's to say. */
export function memberNamed(shape: Shape, name: string, user: unknown): Member {
  const member = findByName(shape.members, name, true);
  if (member) return member;
  throw badInput(unknownProperty(shape, name, user));
}
