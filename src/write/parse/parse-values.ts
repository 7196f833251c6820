import { ApiError, badInput } from '../../errors';
import { allMembersOf, foreignKeysOf } from '../../model/foreign-keys';
import {
  allows,
  inputMembersOf,
  type Embedded,
  type Field,
  type Member,
  type Resource,
  type Shape,
} from '../../model/model';
import { parseValue, tryParseValue } from '../../model/values';
import { isPlainObject } from '../../query/input';
import { didYouMean } from '../../query/suggest';
import { plainDecimal } from '../../model/decimals';
import type { Path } from '../issues';
import { RESET, type InputRow, type Values } from './row';
import type { Write } from '../write-call';

/** Gives what `parse` does, or else undefined, with its refusal reported at `path`. */
export function reporting<T>(write: Write, path: Path, parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    write.report(path, error.message);
    return undefined;
  }
}

/** The members that an input sets, each with its value. */
export function givenMembers(
  write: Write,
  shape: Shape | Resource,
  input: unknown,
  path: Path,
): [Member, unknown][] {
  if (!isPlainObject(input)) {
    write.report(path, `Expected an object with the fields of ${shape.name}.`);
    return [];
  }
  const given: [Member, unknown][] = [];
  for (const [name, value] of Object.entries(input)) {
    if (value === undefined) continue;
    const hidden = write.trusted && 'hiddenMembers' in shape ? shape.hiddenMembers.get(name) : undefined;
    const member = inputMembersOf(shape).get(name) ?? hidden;
    if (member) {
      given.push([member, value]);
    } else {
      const known = [...inputMembersOf(shape).values()]
        .filter((other) => write.mayWrite(other))
        .map((other) => other.name);
      write.report([...path, name], `${shape.name} has no property '${name}'.${didYouMean(name, known)}`);
    }
  }
  return given;
}

export function parseField({ type, name }: Field, raw: unknown): unknown {
  if (raw === null) return null;
  const value = parseValue(type, raw, ` for '${name}'`);
  if (type.kind !== 'decimal') return value;
  // An exponent can stand for more digits than a decimal may have, and validation would not take that for one.
  const plain = tryParseValue(type, plainDecimal(value as string));
  if (plain === undefined) throw badInput(`${name} has too many digits.`);
  return plain;
}

/** Clearing an embedded value writes all that is in it. */
function checkClearable(write: Write, { shape }: Embedded): void {
  for (const member of shape.members.values()) {
    write.checkWritable(shape, member);
    if (member.kind === 'embedded') checkClearable(write, member);
  }
}

/** Puts one given value into `values`, unless it is not of the member's type. */
export function parseInto(
  write: Write,
  values: Values,
  member: Field | Embedded,
  raw: unknown,
  path: Path,
): void {
  if (member.kind === 'field') {
    const value = reporting(write, path, () => parseField(member, raw));
    if (value !== undefined) values.set(member, value);
  } else if (raw === null) {
    checkClearable(write, member);
    values.set(member, null);
  } else {
    const parts: Values = new Map();
    for (const [part, value] of givenMembers(write, member.shape, raw, path)) {
      write.checkWritable(member.shape, part);
      if (part.kind !== 'relation') parseInto(write, parts, part, value, [...path, part.name]);
    }
    values.set(member, parts);
  }
}

/**
 * Unlinks a row. One null is enough for that, so a column that the caller may not write, such as a tenant's, is kept.
 * False if none of the columns can be null.
 */
export function clearForeignKey(write: Write, row: InputRow, fields: readonly Field[]): boolean {
  const [first, ...others] = fields.filter(({ nullable }) => nullable);
  if (!first) return false;
  const writable = [first, ...others].filter((field) => write.mayWrite(field, row.operation));
  if (writable.length === 0) write.checkWritable(row.resource, first, row.operation);
  for (const field of writable) row.values.set(field, null);
  return true;
}

/** Gives a new row the values that its fields take from the caller, such as its owner. */
export function addDefaults({ session }: Write, row: InputRow): void {
  for (const member of allMembersOf(row.resource)) {
    if (member.kind !== 'field' || !member.defaultValue) continue;
    if (row.values.has(member) || row.pending.has(member)) continue;
    const value = member.defaultValue(session.user);
    if (value !== undefined) row.values.set(member, parseField(member, value));
  }
}

function resetMissing(write: Write, members: Iterable<Member>, values: Values): void {
  const { user } = write.session;
  for (const member of members) {
    if (member.kind === 'relation' || member.onlyIn === 'create') continue;
    if (!allows(member.write, user) || !allows(member.read, user)) continue;
    if (member.kind === 'field') {
      const initial = values.has(member) ? undefined : member.defaultValue?.(user);
      if (!values.has(member))
        values.set(member, initial === undefined ? RESET : parseField(member, initial));
      continue;
    }
    if (!values.has(member) && member.nullable) checkClearable(write, member);
    if (!values.has(member)) values.set(member, member.nullable ? null : new Map());
    const parts = values.get(member) as Values | null;
    if (parts) resetMissing(write, member.shape.members.values(), parts);
  }
}

/**
 * Makes an update a replacement. As OData has it (Protocol 11.4.3), keys and foreign keys stay. So do the
 * fields that the caller may not read or write.
 */
export function addResets(write: Write, { resource, values }: InputRow): void {
  const kept = new Set<Member>([
    ...resource.key,
    ...foreignKeysOf(resource).flatMap(({ link }) => link.from),
  ]);
  resetMissing(
    write,
    [...resource.members.values()].filter((member) => !kept.has(member)),
    values,
  );
}
