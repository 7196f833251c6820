import type { Random } from '../../../../seeds/random';
import type { Column, Value } from '../world';

export function validValue(random: Random, name: string, { type, nullable, range }: Column): Value {
  if (nullable && random.chance(0.12)) return null;
  if (name === 'ownerId') return random.int(1, 3);
  if (type === 'boolean') return random.chance(0.75);
  if (type === 'string') return random.pick(['', "it's ?", '$1', '🌱'.repeat(8)]);
  if (type === 'decimal') return random.pick(['0.1', '0.10', '0.2', '-4.35', '12', '1.15', '9999.99']);
  return !range && random.chance(0.06) ? 2 ** 31 - 1 : random.int(0, 9);
}

/** A value that GraphQL's types let through and the column does not take, if there is one. */
export function invalidValue(random: Random, column: Column, isUpdate: boolean): Value | undefined {
  const { type, nullable, range } = column;
  const choices: Value[] = [
    ...(type === 'string' ? ['ninechars'] : []),
    ...(type === 'decimal' ? ['0.125', '10000'] : []),
    ...(range ? [range[0] - 1, range[1] + 1] : []),
    ...(!nullable && (isUpdate || column.default !== undefined) ? [null] : []),
  ];
  return choices.length > 0 ? random.pick(choices) : undefined;
}

export function amount(random: Random, { type }: Column): Value {
  if (random.chance(0.05)) return null;
  return type === 'decimal'
    ? random.pick(['0.1', '0.2', '-0.05', '1.15', '0', '9000'])
    : random.pick([1, 1, 2, -1, -3, 0, 6]);
}
