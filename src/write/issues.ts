import { ApiError, type ErrorCode, type Issue } from '../errors';
import type { DirectRelation } from '../model/foreign-keys';
import type { Key, Operation, Resource } from '../model/model';
import { inWords } from '../model/names';

export type Path = Issue['path'];

const ISSUES_IN_MESSAGE = 3;

/** One error for all the problems of an input. A problem that several rows share is told once. */
export function refusal(
  found: readonly Issue[],
  code: ErrorCode = 'BAD_USER_INPUT',
  cause?: unknown,
): ApiError {
  const issues = [...new Map(found.map((issue) => [JSON.stringify(issue), issue])).values()];
  const messages = [
    ...new Set(issues.map(({ message }) => (message.endsWith('.') ? message : `${message}.`))),
  ];
  const more = messages.length - ISSUES_IN_MESSAGE;
  const told = messages.slice(0, ISSUES_IN_MESSAGE).join(' ');
  return new ApiError(code, more > 0 ? `${told} And ${String(more)} more.` : told, { issues, cause });
}

/** `employee with id 5`, from any fields that identify a row. */
export function describeRow(resource: Resource, key: Key): string {
  const parts = Object.entries(key).map(([name, value]) => `${name} ${JSON.stringify(value)}`);
  return `${inWords(resource.name)} with ${parts.join(' and ')}`;
}

/** The same words for a row that is missing and for one that the caller may not see. */
export function noSuchRow(resource: Resource, key: Key): string {
  return `There is no ${describeRow(resource, key)}.`;
}

/** The path of another argument of the mutation whose input is at `path`. */
export function beside(path: Path, name: string): Path {
  return [...path.slice(0, -1), name];
}

/** For a row that no rule of the API refuses, and that the database has nonetheless left as it was. */
export function notWritten(resource: Resource, operation: Operation, key?: Key): ApiError {
  const row = key ? describeRow(resource, key) : inWords(resource.name);
  return new ApiError(
    'FORBIDDEN',
    `The database did not ${operation} the ${row}: one of its policies, triggers or rules prevents that.`,
  );
}

/** Where in an input a foreign key is. */
export function pathOfForeignKey(path: Path, { link, name }: DirectRelation): Path {
  const [only, second] = link.from;
  return [...path, only && !second ? only.name : name];
}
