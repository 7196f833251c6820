import { badInput, denied } from '../../errors';
import { perResource } from '../../model/foreign-keys';
import { allows, inputMembersOf, type Field, type Key, type Resource } from '../../model/model';
import { isComparable } from '../../model/scalar-type';
import { isPlainObject } from '../../query/input';
import type { Path } from '../issues';
import { keyFrom } from '../keys';
import type { Write } from '../write-call';
import type { WriteInput } from './input';
import { parseField, reporting } from './parse-values';

export function uniqueKeyName(fields: readonly Field[]): string {
  return fields.map(({ name }) => name).join('_');
}

/** The unique keys that a row can be looked for by, each once. */
export const uniqueKeysOf = perResource(({ writing }): (readonly Field[])[] => {
  const usable = (writing?.uniques ?? []).filter(
    (fields) =>
      fields.length > 0 && fields.every(({ type, destination }) => isComparable(type) && destination),
  );
  return [...new Map(usable.map((fields) => [uniqueKeyName(fields), fields])).values()];
});

/** Those of them whose values a caller's input can give, or leave to a `default`. */
export function offeredUniqueKeys(resource: Resource): (readonly Field[])[] {
  const isGiven = (field: Field): boolean =>
    field.write !== false && field.onlyIn !== 'update' && resource.members.get(field.name) === field;
  return uniqueKeysOf(resource).filter((fields) =>
    fields.every((field) => isGiven(field) || (field.defaultValue && !field.writeOnly)),
  );
}

/** The unique key with these fields, in any order. */
export function uniqueKeyNamed(resource: Resource, names: readonly string[]): readonly Field[] {
  const keys = uniqueKeysOf(resource);
  const found = keys.find(
    (fields) => fields.length === names.length && fields.every(({ name }) => names.includes(name)),
  );
  if (found) return found;
  const known = keys.map((fields) => `[${fields.map(({ name }) => name).join(', ')}]`).join(', ');
  throw new TypeError(`'on' must name the fields of a unique key of ${resource.name}: ${known}.`);
}

/** The values that an input has for a unique key. Looking for a row by a value tells whether one has it. */
export function uniqueValuesOf(
  write: Write,
  resource: Resource,
  on: readonly Field[],
  input: unknown,
  path: Path,
): Key {
  const { user } = write.session;
  return keyFrom(on, (field) => {
    const { name } = field;
    const given = isPlainObject(input) && Object.hasOwn(input, name) ? input[name] : undefined;
    if (given !== undefined) write.checkWritable(resource, field, 'create');
    if (given !== undefined && !write.trusted && !allows(field.read, user))
      throw denied(user, `read '${name}' of ${resource.name}`);
    const raw = given === undefined ? field.defaultValue?.(user) : given;
    return reporting(write, [...path, name], () => {
      if (raw == null) throw badInput(`${name} needs a value, since the row is looked for by it.`);
      return parseField(field, raw);
    });
  });
}

/** An input for a new row, as changes to the one that has its values for `on`. */
export function asChanges(resource: Resource, on: readonly Field[], input: WriteInput): WriteInput {
  const isChange = ([name, value]: [string, unknown]): boolean => {
    const member = inputMembersOf(resource).get(name) ?? resource.hiddenMembers.get(name);
    if (member?.kind === 'relation') return value !== null || !member.many;
    return (
      member?.kind !== 'field' || !(on.includes(member) || (value === null && resource.key.includes(member)))
    );
  };
  return Object.fromEntries(Object.entries(input).filter(isChange));
}
