import type { Session } from '../../engine/session';
import { ApiError } from '../../errors';
import { columnOf, foreignKeysOf, perResource, type DirectRelation } from '../../model/foreign-keys';
import { relationsOf, type Field, type Key, type Resource } from '../../model/model';
import { inWords } from '../../model/names';
import { tryParseValue } from '../../model/values';
import { mentions, type Violation } from '../../sql/connections/violations';
import { groupBy } from '../batches';
import { noSuchRow, pathOfForeignKey, refusal } from '../issues';
import { identityOf, keyFrom, type Found } from '../keys';
import { asTargetValue } from '../plan/check-targets';
import { byValues, findRows } from '../plan/find-rows';
import { Write } from '../write-call';
import type { Change, Journal } from './journal';

/** Gives the rows whose fields have one of some sets of values, with more of their fields. */
type Find = (
  resource: Resource,
  fields: readonly Field[],
  keys: readonly Key[],
  more?: readonly Field[],
) => Promise<Found[]>;

/** A foreign key that some changes could have broken. */
interface Suspect {
  /** The resource that has the foreign key. */
  readonly holder: Resource;
  readonly relation: DirectRelation;
  /** The columns that the database would name. */
  readonly named: readonly Field[];
  /** Looks in the database, unless it has named the table, and gives the error if this is the one. */
  readonly explain: (find: Find | undefined) => Promise<ApiError | undefined>;
}

/** A constraint knows nothing of soft deletion. */
const unscoped = perResource((resource): Resource => ({ ...resource, scope: undefined }));

function finder(session: Session): Find {
  const write = new Write(session, true);
  return (resource, fields, keys, more) => {
    const valid = keys.filter((key) =>
      fields.every(({ name, type }) => tryParseValue(type, key[name]) !== undefined),
    );
    return findRows(write, unscoped(resource), {
      named: byValues(fields, valid),
      more,
      top: more ? undefined : 1,
    });
  };
}

/** The values of `from` in a change, as the values of `to`. */
function carriedOver(valueOf: (field: Field) => unknown, from: readonly Field[], to: readonly Field[]): Key {
  return keyFrom(to, (field, index) => asTargetValue(field, valueOf(from[index] as Field)));
}

function missingTarget(
  holder: Resource,
  relation: DirectRelation,
  changes: readonly Change[],
  clues: Clues,
): Suspect {
  const { target, link } = relation;
  const wantedBy = (change: Change): Key => carriedOver((field) => change.valueOf(field), link.from, link.to);
  const explain = async (find: Find | undefined): Promise<ApiError | undefined> => {
    // After a refusal at the commit, the rows that the transaction made are gone, and yet were not missing.
    const made = new Set(
      clues.all
        .filter(({ table, operation }) => table === target.table.name && operation === 'create')
        .map((change) =>
          identityOf(
            link.to,
            keyFrom(link.to, (field) => change.valueOf(field)),
          ),
        ),
    );
    const setters = changes.filter((change) => link.from.some((field) => change.sets(field)));
    const byTarget = groupBy(setters, (change) => identityOf(link.to, wantedBy(change)));
    const candidates = [...byTarget].flatMap(([identity, [change]]) =>
      made.has(identity) ? [] : (change ?? []),
    );
    const named = candidates.filter((change) => Object.values(wantedBy(change)).join(', ') === clues.values);
    for (const change of named.length > 0 ? named : candidates) {
      const key = wantedBy(change);
      if (find && (await find(target, link.to, [key])).length > 0) continue;
      const isKnown = find !== undefined || named.length > 0 || candidates.length === 1;
      const message = isKnown ? noSuchRow(target, key) : `There is no such ${inWords(target.name)}.`;
      return refusal([{ path: pathOfForeignKey(change.path, relation), message }]);
    }
    return undefined;
  };
  return { holder, relation, named: link.from, explain };
}

function referrer(holder: Resource, relation: DirectRelation, deletions: readonly Change[]): Suspect {
  const { target, link, inverse } = relation;
  const isReferredTo = async (find: Find): Promise<boolean> => {
    const keys = deletions.map((change) => keyFrom(target.key, (field) => change.valueOf(field)));
    const rows = await find(target, target.key, keys, link.to);
    const wanted = rows.map(({ values }) => carriedOver(({ name }) => values?.[name], link.to, link.from));
    return (await find(holder, link.from, wanted)).length > 0;
  };
  const explain = async (find: Find | undefined): Promise<ApiError | undefined> => {
    if (find && !(await isReferredTo(find))) return undefined;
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

interface Clues {
  /** The values that the database has named, if it has. */
  readonly values: string | undefined;
  readonly all: readonly Change[];
}

function suspectsIn(resources: readonly Resource[], changes: readonly Change[], clues: Clues): Suspect[] {
  const byTable = groupBy(changes, ({ table }) => table);
  const changesTo = ({ table }: Resource, areDeletions: boolean): Change[] =>
    (byTable.get(table.name) ?? []).filter(({ operation }) => (operation === 'delete') === areDeletions);
  return resources.flatMap((holder) =>
    foreignKeysOf(holder).flatMap((relation) => {
      const writes = changesTo(holder, false);
      const deletions = relation.link.yields ? [] : changesTo(relation.target, true);
      return [
        ...(writes.length > 0 ? [missingTarget(holder, relation, writes, clues)] : []),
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
  session: Session,
  { table, columns, values, constraint = '' }: Violation,
  journal: Journal | undefined,
): Promise<ApiError> {
  const find = table === undefined ? finder(session) : undefined;
  const isNamed = ({ holder, named }: Suspect): boolean =>
    holder.table.name === table &&
    (columns === '' || named.every((field) => mentions(columns, columnOf(field))));
  const isInName = ({ relation }: Suspect): number =>
    Number(relation.link.from.every((field) => constraint.includes(columnOf(field))));
  const flights = journal?.flights ?? [];
  const clues = { values, all: session.transaction ? [] : flights.flat() };
  for (const changes of flights.toReversed()) {
    const suspects = suspectsIn(session.engine.model.resources, changes, clues);
    for (const suspect of find
      ? suspects
      : suspects.filter(isNamed).sort((a, b) => isInName(b) - isInName(a))) {
      const error = await suspect.explain(find);
      if (error) return error;
    }
  }
  return new ApiError('CONFLICT', 'The change would leave a row that refers to a missing one.');
}
