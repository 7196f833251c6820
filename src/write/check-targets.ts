import type { DirectRelation } from '../model/foreign-keys';
import type { Field, Key, Resource } from '../model/model';
import { groupBy } from './batches';
import { findByKeys } from './find-rows';
import { noSuchRow, type Path } from './issues';
import { distinctKeys, keyFrom } from './keys';
import { fromStored, metaOf, savedValues } from './orm-values';
import type { InputRow } from './row';
import type { Write } from './write';

interface Reference {
  readonly row: InputRow;
  readonly relation: DirectRelation;
  /** By the names of the target's fields. */
  readonly key: Key;
}

/** Where in an input a foreign key is. */
export function pathOfForeignKey(path: Path, { link, name }: DirectRelation): Path {
  const [only, second] = link.from;
  return [...path, only && !second ? only.name : name];
}

/** Takes the row's unchecked foreign keys whose values are all known. Those with a null refer to nothing. */
function takeReferences(row: InputRow): Reference[] {
  return [...row.unchecked].flatMap((relation) => {
    const { from, to } = relation.link;
    if (from.some((field) => row.pending.has(field))) return [];
    row.unchecked.delete(relation);
    const saved = row.operation === 'update' && row.entity ? savedValues(row.entity, from) : {};
    const values = from.map((field) => (row.values.has(field) ? row.values.get(field) : saved[field.name]));
    // SQLite lets a foreign key be text where its target is a number, and the reverse.
    const asTarget = (field: Field, index: number): unknown =>
      field.type.kind === from[index]?.type.kind ? values[index] : fromStored(field, values[index]);
    return values.some((value) => value == null) ? [] : { row, relation, key: keyFrom(to, asTarget) };
  });
}

/** Whether the database itself refuses the statement that sets the relation to a missing row. */
function isEnforced(resource: Resource, relation: DirectRelation): boolean {
  const property = metaOf(resource).properties[relation.property ?? ''];
  return property?.createForeignKeyConstraint === true && property.deferMode === undefined;
}

/** Reports each foreign key that the caller has set to a row which they cannot see. */
export async function checkTargets(write: Write, rows: readonly InputRow[]): Promise<void> {
  const groups = [...groupBy(rows.flatMap(takeReferences), ({ relation }) => relation)];
  const spared: typeof groups = [];
  const check = async ([{ target, link }, references]: (typeof groups)[number]): Promise<void> => {
    // No rule says who sees an entity that is not exposed, so it need only exist.
    const unrestricted = !write.session.engine.model.resources.includes(target);
    const found = await findByKeys(
      write,
      { ...target, key: link.to },
      references.map(({ key }) => key),
      { unrestricted },
    );
    for (const { row, relation, key } of references) {
      if (!found(key)) write.report(pathOfForeignKey(row.path, relation), noSuchRow(target, key));
    }
  };
  for (const group of groups) {
    const [relation, references] = group;
    // With a single target, the database's refusal says all that a query would.
    const isNeedless =
      write.isUnconditional(relation.target, 'read') &&
      references.every(({ row }) => isEnforced(row.resource, relation)) &&
      distinctKeys(
        relation.link.to,
        references.map(({ key }) => key),
      ).length === 1;
    if (isNeedless) spared.push(group);
    else await check(group);
  }
  // Nothing will be written, so the database will not get its turn.
  if (write.issues.length > 0) for (const group of spared) await check(group);
}
