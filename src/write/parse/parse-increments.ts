import { denied } from '../../errors';
import { foreignKeysOf } from '../../model/foreign-keys';
import { allows, type Field, type Member, type Resource } from '../../model/model';
import { isNumeric } from '../../model/scalar-type';
import type { Path } from '../issues';
import type { Write } from '../write-call';
import { givenMembers, parseField, reporting } from './parse-values';
import type { InputRow } from './row';

/** Whether the member is a number that counts something, and does not name a row. */
export function isCountable(resource: Resource, member: Member): member is Field {
  return (
    member.kind === 'field' &&
    isNumeric(member.type) &&
    member.source.kind === 'column' &&
    member.destination !== undefined &&
    !member.writeOnly &&
    !resource.key.includes(member) &&
    !foreignKeysOf(resource).some(({ link }) => link.from.includes(member))
  );
}

/** Gives a row the amounts to add. A sum tells of the value before it, so the caller must be able to read that. */
export function addIncrements(write: Write, row: InputRow, given: unknown, path: Path): void {
  const { resource } = row;
  const { user } = write.session;
  const increments = new Map<Field, string | number>();
  for (const [member, raw] of givenMembers(write, resource, given, path)) {
    const { name } = member;
    if (raw === null) continue;
    write.checkWritable(resource, member, 'update');
    if (!write.trusted && !allows(member.read, user))
      throw denied(user, `read '${name}' of ${resource.name}`);
    if (!isCountable(resource, member)) {
      write.report([...path, name], `${name} is not a number that can be added to.`);
    } else if (row.values.has(member)) {
      write.report([...path, name], `${name} is set by the input as well. Give only one of them.`);
    } else {
      const amount = reporting(write, [...path, name], () => parseField(member, raw));
      if (amount !== undefined) increments.set(member, amount as string | number);
    }
  }
  if (increments.size > 0) row.increments = increments;
}
