import { ChangeSetType, type EntityManager } from '@mikro-orm/core';
import type { Session } from '../engine/session';
import { ApiError } from '../errors';
import { columnOf, foreignKeysOf, type DirectRelation } from '../model/foreign-keys';
import { relationsOf, type Field, type Resource } from '../model/model';
import { inWords } from '../model/names';
import { mentions, type Violation } from '../sql/connections/violations';
import { groupBy, inBatches } from './batches';
import { pathOfForeignKey } from './check-targets';
import { noSuchRow, refusal } from './issues';
import type { Change, Journal } from './journal';
import { keyFrom } from './keys';
import { fromStored, storedIn } from './orm-values';
import { execute, matching, queryOn, type Match } from './statements';

/** A foreign key that some changes could have broken. */
interface Suspect {
  /** The resource that has the foreign key. */
  readonly holder: Resource;
  readonly relation: DirectRelation;
  /** The columns that the database would name. */
  readonly named: readonly Field[];
  /** Looks in the database, unless it has named the table, and gives the error if this is the one. */
  readonly explain: (em: EntityManager | undefined) => Promise<ApiError | undefined>;
}

function storedValues({ meta, payload, before }: Change, fields: readonly Field[]): unknown[] {
  return fields.map((field) => storedIn(meta, { ...before, ...payload }, columnOf(field)) ?? null);
}

async function exists(em: EntityManager, { table }: Resource, [columns, rows]: Match): Promise<boolean> {
  for (const batch of inBatches(rows)) {
    const found = await execute(
      em,
      matching(queryOn(em, table), [columns, batch]).select(columns).limit(1),
      'all',
    );
    if ((found as unknown[]).length > 0) return true;
  }
  return false;
}

function missingTarget(
  holder: Resource,
  relation: DirectRelation,
  changes: readonly Change[],
  journal: Journal,
): Suspect {
  const { target, link } = relation;
  const setters = changes.filter((change) =>
    link.from.some((field) => storedIn(change.meta, change.payload, columnOf(field)) != null),
  );
  const explain = async (em: EntityManager | undefined): Promise<ApiError | undefined> => {
    const byTarget = groupBy(setters, (change) => JSON.stringify(storedValues(change, link.from)));
    for (const [change] of byTarget.values()) {
      const stored = storedValues(change as Change, link.from);
      if (em && (await exists(em, target, [link.to.map(columnOf), [stored]]))) continue;
      const key = keyFrom(link.to, (field, index) => fromStored(field, stored[index]));
      const message =
        em || byTarget.size === 1 ? noSuchRow(target, key) : `There is no such ${inWords(target.name)}.`;
      return refusal([
        { path: pathOfForeignKey(journal.paths.get(change?.entity as object) ?? [], relation), message },
      ]);
    }
    return undefined;
  };
  return { holder, relation, named: link.from, explain };
}

function referrer(holder: Resource, relation: DirectRelation, deletions: readonly Change[]): Suspect {
  const { target, link, inverse } = relation;
  const explain = async (em: EntityManager | undefined): Promise<ApiError | undefined> => {
    const stored = deletions.map((change) => storedValues(change, link.to));
    if (em && !(await exists(em, holder, [link.from.map(columnOf), stored]))) return undefined;
    const back = relationsOf(target).find(({ name }) => name === inverse);
    const through = holder.members.has(relation.name) ? ` through '${relation.name}'` : '';
    const reason = back ? `it has '${back.name}'` : `${inWords(holder.pluralName)} refer to it${through}`;
    return new ApiError(
      'CONFLICT',
      `The ${inWords(target.name)} cannot be deleted while ${reason}. Delete or move those first.`,
    );
  };
  return { holder, relation, named: link.to, explain };
}

/** Whether deleting the target is refused, as far as the entity says. */
function restricts({ entity }: Resource, { property }: DirectRelation): boolean {
  return !/^(cascade|set)/.test(entity?.properties[property ?? '']?.deleteRule ?? '');
}

function suspectsIn(resources: readonly Resource[], changes: readonly Change[], journal: Journal): Suspect[] {
  const isDeletion = ({ type }: Change): boolean =>
    [ChangeSetType.DELETE, ChangeSetType.DELETE_EARLY].includes(type);
  const changesTo = ({ entity }: Resource): Change[] =>
    changes.filter(({ meta }) => meta.root === entity?.root);
  return resources.flatMap((holder) =>
    foreignKeysOf(holder).flatMap((relation) => {
      const writes = changesTo(holder).filter((change) => !isDeletion(change));
      const deletions = restricts(holder, relation) ? changesTo(relation.target).filter(isDeletion) : [];
      return [
        ...(writes.length > 0 ? [missingTarget(holder, relation, writes, journal)] : []),
        ...(deletions.length > 0 ? [referrer(holder, relation, deletions)] : []),
      ];
    }),
  );
}

/**
 * Finds the foreign key among those that the transaction has touched, latest first. PostgreSQL names it
 * but answers no more queries; SQLite names nothing, but can be asked.
 */
export async function explainForeignKey(
  { engine, transaction }: Session,
  { table, columns, constraint = '' }: Violation,
  journal: Journal | undefined,
): Promise<ApiError> {
  const em =
    table === undefined ? (transaction ?? engine.orm.em.fork({ disableContextResolution: true })) : undefined;
  const isNamed = ({ holder, named }: Suspect): boolean =>
    holder.table.name === table &&
    (columns === '' || named.every((field) => mentions(columns, columnOf(field))));
  const isInName = ({ relation }: Suspect): number =>
    Number(relation.link.from.every((field) => constraint.includes(columnOf(field))));
  for (const changes of journal?.flushes.toReversed() ?? []) {
    const suspects = suspectsIn(engine.model.resources, changes, journal as Journal);
    for (const suspect of em
      ? suspects
      : suspects.filter(isNamed).sort((a, b) => isInName(b) - isInName(a))) {
      const error = await suspect.explain(em);
      if (error) return error;
    }
  }
  return new ApiError('CONFLICT', 'The change would leave a row that refers to a missing one.');
}
