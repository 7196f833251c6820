import { firstFree, isValidName, pascalCase, wordsOf } from './names';
import type { EnumType } from './scalar-type';

/** GraphQL keeps these for its own literals. */
const RESERVED = ['true', 'false', 'null'];

function isUsable(name: string): boolean {
  return isValidName(name) && !RESERVED.includes(name);
}

function spell(value: string | number): string {
  if (typeof value === 'number') return `VALUE_${String(value).replace('-', 'MINUS_').replace(/\W/g, '_')}`;
  const name = wordsOf(value).join('_').toUpperCase().slice(0, 120);
  return /^[A-Z]/.test(name) ? name : `VALUE_${name}`.replace(/_$/, '');
}

/** A value that is a valid name is its own name. Others are respelt: `PG-13` gives `PG_13`, and 2 gives `VALUE_2`. */
export function enumType(
  name: string,
  values: readonly (string | number)[],
  declaredNames: ReadonlyMap<string | number, string> = new Map(),
): EnumType {
  const distinct = [...new Set(values)];
  const taken = new Set(distinct.filter((value) => typeof value === 'string').filter(isUsable));
  const members = distinct.map((value) => {
    if (typeof value === 'string' && isUsable(value)) return { name: value, value };
    const declared = declaredNames.get(value) ?? '';
    const member = firstFree([isUsable(declared) ? declared : spell(value)], (other) => taken.has(other));
    taken.add(member);
    return { name: member, value };
  });
  return { name: isValidName(name) ? name : pascalCase(name), members };
}
