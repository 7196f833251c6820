import { addDecimals } from '../../model/decimals';
import type { Field } from '../../model/model';
import { tryParseValue } from '../../model/values';
import { foundOf, type InputRow } from '../parse/row';
import type { Write } from '../write-call';

function sumOf({ type }: Field, value: string | number, amount: string | number): unknown {
  if (typeof value === 'number' && typeof amount === 'number') {
    return Number.isFinite(value + amount) ? tryParseValue(type, value + amount) : undefined;
  }
  return tryParseValue(type, addDecimals(String(value), String(amount)));
}

/** Works out what a locked row's numbers will be, so that validation and hooks see the outcome. Null stays null. */
export function addSums(write: Write, row: InputRow): void {
  if (!row.increments) return;
  const stored = foundOf(row).values ?? {};
  row.values = new Map(row.values);
  for (const [field, amount] of row.increments) {
    const value = stored[field.name] as string | number | null;
    if (value === null) continue;
    const sum = sumOf(field, value, amount);
    if (sum === undefined)
      write.report([...row.path, field.name], `${field.name} would be out of the range of its type`);
    else row.values.set(field, sum);
  }
}
