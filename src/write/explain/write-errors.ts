import { OptimisticLockError } from '@mikro-orm/core';
import type { Session } from '../../engine/session';
import { ApiError } from '../../errors';
import { columnOf } from '../../model/foreign-keys';
import { inputMembersOf, type Field, type Resource, type Shape } from '../../model/model';
import { inWords } from '../../model/names';
import { translateDriverError } from '../../sql/connections/errors';
import { mentions, violationOf, type Violation } from '../../sql/connections/violations';
import { explainForeignKey } from './foreign-key-errors';
import { refusal } from '../issues';
import type { Change, Journal } from './journal';

interface Located {
  readonly field: Field;
  readonly names: readonly string[];
}

function fieldsWithin(shape: Shape, above: readonly string[] = []): Located[] {
  return [...inputMembersOf(shape).values()].flatMap((member) => {
    const names = [...above, member.name];
    if (member.kind === 'embedded') return fieldsWithin(member.shape, names);
    return member.kind === 'field' ? { field: member, names } : [];
  });
}

/** The exposed fields of a resource that a violation is about. */
function culpritsIn(resource: Resource, { columns, constraint }: Violation): Located[] {
  const fields = fieldsWithin(resource);
  const { uniques = [], checks = [] } = resource.entity ?? {};
  const declared = [
    ...uniques.filter(({ name }) => name === constraint).flatMap(({ properties }) => properties ?? []),
    ...checks.filter(({ name }) => name === constraint).flatMap(({ property }) => property ?? []),
  ];
  // Failing all else, constraints are commonly named like `employees_email_check`.
  const name = `_${constraint?.replace(resource.table.name, '') ?? ''}_`;
  const clues: ((field: Field) => boolean)[] = [
    (field) => mentions(columns, columnOf(field)),
    ({ property }) => constraint !== undefined && declared.includes(property ?? ''),
    (field) => name.includes(`_${columnOf(field)}_`),
  ];
  const found =
    clues.map((clue) => fields.filter(({ field }) => clue(field))).find(({ length }) => length > 0) ?? [];
  // Of an owner and a title that must be unique together, the caller can change only the title.
  const writable = found.filter(({ field }) => field.write !== false);
  return writable.length > 0 ? writable : found;
}

function problemOf(
  { kind }: Violation,
  resource: Resource | undefined,
  culprits: readonly Located[],
): string {
  const row = resource ? inWords(resource.name) : 'row';
  const fields = culprits.map(({ names }) => `'${names.join('.')}'`).join(' and ');
  if (kind === 'unique') return `Another ${row} already has ${fields ? `this ${fields}` : 'these values'}.`;
  if (kind === 'exclusion') return `Another ${row} overlaps with this one${fields && ` in ${fields}`}.`;
  if (kind === 'notNull') return `${fields || `A field of the ${row}`} must have a value.`;
  return `A rule of the database refuses ${fields ? `this value of ${fields}` : `this change to the ${row}`}.`;
}

function explainViolation(
  { engine }: Session,
  violation: Violation,
  journal: Journal | undefined,
  cause: unknown,
): ApiError {
  const { table, kind, sentence } = violation;
  const latest = journal?.flights.at(-1) ?? [];
  const changesTo = (resource: Resource): Change[] =>
    latest.filter((change) => change.table === resource.table.name);
  const candidates = engine.model.resources.filter((resource) =>
    table === undefined ? changesTo(resource).length > 0 : resource.table.name === table,
  );
  const resource =
    candidates.find((candidate) => culpritsIn(candidate, violation).length > 0) ?? candidates[0];
  if (kind === 'privilege') {
    return new ApiError('FORBIDDEN', 'A privilege or a policy of the database forbids this change.', {
      cause,
    });
  }
  const culprits = resource ? culpritsIn(resource, violation) : [];
  const code = kind === 'unique' || kind === 'exclusion' ? 'CONFLICT' : 'BAD_USER_INPUT';
  const message = (engine.model.triggerMessages && sentence) || problemOf(violation, resource, culprits);
  if (!resource || culprits.length === 0) return new ApiError(code, message, { cause });
  // The database does not say which row of a statement it was, so the path is as much as they all share.
  const [first = [], ...others] = changesTo(resource).map(({ path }) => path);
  const shared = first.filter((step, index) => others.every((path) => path[index] === step));
  return refusal(
    culprits.map(({ names }) => ({ path: [...shared, ...names], message })),
    code,
    cause,
  );
}

/** The `ApiError` for a write that the database refused. Any other error is given back as it is. */
export async function translateWriteError(
  session: Session,
  error: unknown,
  journal?: Journal,
): Promise<unknown> {
  if (error instanceof ApiError) return error;
  if (error instanceof OptimisticLockError) {
    const message = 'Another request changed the row at the same time. Read it again, then retry.';
    return new ApiError('VERSION_MISMATCH', message, { cause: error });
  }
  const violation = violationOf(error);
  if (!violation) return translateDriverError(error, session.engine.limits) ?? error;
  return violation.kind === 'foreignKey'
    ? explainForeignKey(session, violation, journal)
    : explainViolation(session, violation, journal, error);
}
