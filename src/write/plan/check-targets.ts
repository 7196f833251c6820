import type { DirectRelation } from '../../model/foreign-keys';
import type { Field, Key } from '../../model/model';
import { tryParseValue } from '../../model/values';
import { groupBy } from '../batches';
import { noSuchRow, pathOfForeignKey } from '../issues';
import { distinctKeys, keyFrom } from '../keys';
import type { InputRow } from '../parse/row';
import type { Write } from '../write-call';
import { findByValues } from './find-rows';

export interface Reference {
  readonly row: InputRow;
  readonly relation: DirectRelation;
  /** By the names of the target's fields. */
  readonly key: Key;
}

/** SQLite lets a foreign key be text where its target is a number, and the reverse. */
export function asTargetValue({ type }: Field, value: unknown): unknown {
  return (
    tryParseValue(type, value) ??
    tryParseValue(type, String(value)) ??
    tryParseValue(type, Number(value)) ??
    value
  );
}

/** Takes the row's unchecked foreign keys whose values are all known. Those with a null refer to nothing. */
export function takeReferences(row: InputRow): Reference[] {
  return [...row.unchecked].flatMap((relation) => {
    const { from, to } = relation.link;
    if (from.some((field) => row.pending.has(field))) return [];
    row.unchecked.delete(relation);
    const values = from.map((field) =>
      row.values.has(field) ? row.values.get(field) : row.found?.values?.[field.name],
    );
    if (values.some((value) => value == null)) return [];
    return { row, relation, key: keyFrom(to, (field, index) => asTargetValue(field, values[index])) };
  });
}

/** No rule says who sees an entity that is not exposed, so it need only exist. */
export function needOnlyExist({ session, trusted }: Write, { target }: DirectRelation): boolean {
  return trusted || !session.engine.model.resources.includes(target);
}

/** When the database's own check of a foreign key is all that the caller's rules would ask, if it is. */
export function checkedByDatabase(write: Write, relation: DirectRelation): DirectRelation['link']['checked'] {
  const { target, link } = relation;
  const isOpen =
    target.scope === undefined && (needOnlyExist(write, relation) || write.verdict(target, 'read') === true);
  return isOpen ? link.checked : undefined;
}

async function check(
  write: Write,
  relation: DirectRelation,
  references: readonly Reference[],
): Promise<void> {
  const { target, link } = relation;
  const keys = references.map(({ key }) => key);
  const isValid = (key: Key): boolean =>
    link.to.every(({ name, type }) => tryParseValue(type, key[name]) !== undefined);
  const found = await findByValues(write, target, link.to, keys.filter(isValid), {
    unrestricted: needOnlyExist(write, relation),
  });
  for (const { row, key } of references) {
    if (!isValid(key) || !found(key))
      write.report(pathOfForeignKey(row.path, relation), noSuchRow(target, key));
  }
}

/** Reports each foreign key that the caller has set to a row which they cannot see. */
export async function checkTargets(write: Write, rows: readonly InputRow[]): Promise<void> {
  const spared: [DirectRelation, Reference[]][] = [];
  const unchecked = rows.filter((row) => row.unchecked.size > 0);
  for (const [relation, references] of groupBy(unchecked.flatMap(takeReferences), (each) => each.relation)) {
    const checked = checkedByDatabase(write, relation);
    // A later mutation of the transaction may yet make the target.
    if (checked === 'at commit') continue;
    // With a single target, the database's refusal says all that a query would.
    const isNeedless =
      checked &&
      distinctKeys(
        relation.link.to,
        references.map(({ key }) => key),
      ).length === 1;
    if (isNeedless) spared.push([relation, references]);
    else await check(write, relation, references);
  }
  // Nothing will be written, so the database will not get its turn.
  if (write.issues.length > 0)
    for (const [relation, references] of spared) await check(write, relation, references);
}
