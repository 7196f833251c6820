import type { Field, Key, Resource } from '../model/model';
import { parseValue } from '../model/values';
import { shortestDecimal } from './decimals';

/** A key in the engine's forms, with nothing else in it. */
export function parseKey({ key: fields }: Resource, key: Key): Key {
  return keyFrom(fields, ({ name, type }) => parseValue(type, key[name], ` for '${name}'`));
}

export function keyFrom(fields: readonly Field[], valueOf: (field: Field, index: number) => unknown): Key {
  return Object.fromEntries(fields.map((field, index) => [field.name, valueOf(field, index)]));
}

/** Equal for two keys exactly when they name the same row. */
export function identityOf(fields: readonly Field[], key: Key): string {
  return JSON.stringify(
    fields.map(({ name, type }) =>
      type.kind === 'decimal' ? shortestDecimal(String(key[name])) : key[name],
    ),
  );
}

export function distinctKeys(fields: readonly Field[], keys: readonly Key[]): Key[] {
  return [...new Map(keys.map((key) => [identityOf(fields, key), key])).values()];
}
