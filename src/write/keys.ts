import { shortestDecimal } from '../model/decimals';
import { perResource } from '../model/foreign-keys';
import type { Field, Key, Resource } from '../model/model';
import type { ScalarKind } from '../model/scalar-type';
import { parseValue } from '../model/values';
import type { Among, RowOutput } from '../query/request';

/** A row in the database, as {@link foundOutputs} gives it. */
export interface Found {
  readonly key: Key;
  /** What the columns hold of those fields whose values may not name the row, such as an infinite time. */
  readonly stored?: Readonly<Record<string, string | null>>;
  /** The other fields that were asked for. */
  readonly values?: Key;
  /** Whether the caller's rule allows the operation that it was found for. */
  readonly isAllowed?: boolean;
  /** Whether other writers are kept from it. A policy or a missing privilege can rule that out. */
  isLocked?: boolean;
}

/** A key in the engine's forms, with nothing else in it. */
export function parseKey({ key: fields }: Resource, key: Key): Key {
  return keyFrom(fields, ({ name, type }) => parseValue(type, key[name], ` for '${name}'`));
}

export function keyFrom(fields: readonly Field[], valueOf: (field: Field, index: number) => unknown): Key {
  const key: Record<string, unknown> = {};
  for (const [index, field] of fields.entries()) key[field.name] = valueOf(field, index);
  return key;
}

/** Equal for two keys exactly when their values are. */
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

const EXACT_KINDS: readonly ScalarKind[] = ['int', 'bigint', 'uuid', 'string', 'boolean'];

/** Whether the field's value, as it is read, always stands for just what its column holds. */
export function isExact({ type, source }: Field): boolean {
  return (
    type.kind === 'enum' ||
    (EXACT_KINDS.includes(type.kind) && source.kind === 'column' && source.storage === 'uniform')
  );
}

/** The outputs that make a {@link Found}, with the values of some more fields. */
export function foundOutputs({ key }: Resource, more: readonly Field[] = []): RowOutput[] {
  const named = (name: string, fields: readonly Field[]): RowOutput[] =>
    fields.length === 0
      ? []
      : [{ kind: 'private', key: name, fields: [...new Set(fields.map((field) => field.name))] }];
  const inexact = more.filter((field) => field.destination && !isExact(field));
  const stored = [...new Set([...(key.every(isExact) ? [] : key), ...inexact])].map((field): RowOutput => ({
    kind: 'stored',
    key: field.name,
    field,
  }));
  return [
    ...named('key', key),
    ...named('values', more),
    ...(stored.length > 0 ? [{ kind: 'object', key: 'stored', outputs: stored } as const] : []),
  ];
}

/** How statements name rows that have been found. */
export const namingOf = perResource(({ key }) => {
  const by: Exclude<Among['by'], 'carried' | 'value'> = key.every(isExact) ? 'values' : 'stored';
  const tupleOf = (found: Found): unknown[] =>
    key.map(({ name }) => (by === 'values' ? found.key : found.stored)?.[name]);
  /** Equal for two of them exactly when they are the same row. */
  const handleOf = (found: Found): string => JSON.stringify(tupleOf(found));
  return { by, tupleOf, handleOf };
});
