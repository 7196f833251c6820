import { denied } from '../../errors';
import type { Field } from '../../model/model';
import { StoredText } from '../../query/write-request';
import { groupBy } from '../batches';
import { identityOf, namingOf, type Found } from '../keys';
import { parseField } from '../parse/parse-values';
import { foundOf, type Inheritance, type InputRow } from '../parse/row';
import type { Write } from '../write-call';
import { byFound, findRows } from './find-rows';

function areEqual(field: Field, a: unknown, b: unknown): boolean {
  return identityOf([field], { [field.name]: a }) === identityOf([field], { [field.name]: b });
}

/**
 * Whether a link may give this value to a column that the caller may not write, such as a tenant's. It must be the
 * value that the row has or would have had. A new row may take it where it has no other source.
 */
function keepsValue(
  write: Write,
  row: InputRow,
  field: Field,
  value: unknown,
  { chosenBy }: Inheritance,
): boolean {
  if (row.operation !== 'create') return areEqual(field, foundOf(row).values?.[field.name], value);
  if (!field.defaultValue) return chosenBy === 'nesting' || !(field.hasDefault || field.nullable);
  return areEqual(field, parseField(field, field.defaultValue(write.session.user) ?? null), value);
}

function inheritFrom(
  write: Write,
  row: InputRow,
  inheritance: Inheritance,
  { key, values, stored }: Found,
): void {
  const { resource, operation } = row;
  for (const [index, field] of inheritance.fields.entries()) {
    const name = inheritance.referenced[index]?.name ?? '';
    const value = Object.hasOwn(key, name) ? key[name] : values?.[name];
    row.pending.delete(field);
    if (operation !== 'create' && resource.key.includes(field)) {
      if (areEqual(field, row.key[field.name], value)) continue;
      write.report(row.path, `The link would change ${field.name}, which is part of the key.`);
      continue;
    }
    if (inheritance.chosenBy !== 'default' && !write.mayWrite(field, operation)) {
      if (!keepsValue(write, row, field, value, inheritance)) {
        throw denied(write.session.user, `write '${field.name}' of ${resource.name}, as this link would`);
      }
      if (operation !== 'create') continue;
    }
    row.values.set(field, value);
    const text = stored?.[name];
    if (text != null) (row.copied ??= new Map()).set(field, new StoredText(text));
  }
}

/** Gives each row's foreign keys the values of the rows that they lead to, which are stored by now. */
export async function inherit(write: Write, rows: readonly InputRow[]): Promise<void> {
  const all = rows.flatMap((row) => row.inheritances.map((inheritance) => ({ row, inheritance })));
  for (const [referenced, group] of groupBy(all, ({ inheritance }) => inheritance.referenced)) {
    const parents = group.map(({ inheritance }) => inheritance.parent);
    const { resource } = parents[0] as InputRow;
    const { handleOf } = namingOf(resource);
    const search = { named: byFound(resource, parents.map(foundOf)), more: referenced, unrestricted: true };
    const read = referenced.every((field) => resource.key.includes(field))
      ? []
      : await findRows(write, resource, search);
    const withValues = new Map(read.map((found) => [handleOf(found), found]));
    for (const { row, inheritance } of group) {
      const parent = foundOf(inheritance.parent);
      inheritFrom(write, row, inheritance, (read.length > 0 && withValues.get(handleOf(parent))) || parent);
    }
  }
}
