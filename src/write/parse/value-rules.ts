import type { Engine } from '../../engine/engine';
import { decimalProblem } from '../../model/decimals';
import type { Embedded, Field } from '../../model/model';
import { tryParseValue } from '../../model/values';

/** Whether the ORM, a hook or the database may yet give a value to a member that has none. */
export function comesLater(member: Field | Embedded): boolean {
  if (member.kind === 'embedded') return member.write === false;
  return !member.defaultValue && (member.hasDefault || member.write === false);
}

/** What is wrong with having no value, for a member that needs one. */
export function lackOf(value: null | undefined): string {
  return value === null ? 'must not be null' : 'is required';
}

/** Why a column would cut, round or refuse a value. */
export function valueProblem({ database }: Engine, { type }: Field, value: unknown): string | undefined {
  const { maxLength = Infinity } = type;
  // Databases count characters, where `length` counts one beyond the Basic Multilingual Plane twice.
  if (typeof value === 'string' && value.length > maxLength && Array.from(value).length > maxLength) {
    return `must be at most ${String(maxLength)} characters long`;
  }
  const decimal = type.kind === 'decimal' ? (tryParseValue(type, value) as string | undefined) : undefined;
  return decimal === undefined
    ? undefined
    : decimalProblem(decimal, type, database.dialect.writes.decimalDigits);
}
