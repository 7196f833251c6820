import { ApiError } from '../../errors';
import { allMembersOf, ownsForeignKey } from '../../model/foreign-keys';
import type { Key, Resource } from '../../model/model';
import { isWhole } from '../../model/scalar-type';
import { tryParseValue } from '../../model/values';
import { isPlainObject } from '../../query/input';
import { planAnswer, planWrite } from '../../query/plan-write';
import type { Among } from '../../query/request';
import { ruleResult } from '../../query/rules';
import type { Chosen, WriteRequest } from '../../query/write-request';
import type { Command } from '../../sql/database';
import { finishMarkedValues } from '../../sql/marks';
import { hasDecorators } from '../entities/decorators';
import type { Path } from '../issues';
import { foundOutputs, parseKey, type Found } from '../keys';
import type { Mutation, Selection, Written } from '../mutation';
import { InputParser } from '../parse/parse-rows';
import type { InputRow } from '../parse/row';
import { fromKey, priced, seesAll, type FromKey } from '../show';
import type { ColumnValue } from '../store/columns';
import { assignmentsOf, cellsOf, signatureOf, withSums } from '../store/sql-requests';
import { insertRequest } from '../store/sql-store';
import { among, cachedPlan, commandsOf, withParameters, type Tuples } from '../store/statements';
import type { Write } from '../write-call';
import { checkedByDatabase, needOnlyExist, takeReferences, type Reference } from './check-targets';
import { prepareColumns, takesOrm } from './prepare';
import { allowedVersions } from './versions';

/*
 * The plan for one row with nothing nested in it, folded into one flight. What the steps would read and check goes
 * into the statement's WHERE, and the statements fail unless the row is written and its rule holds afterwards.
 * They cannot say why they failed. For that, the mutation is then taken in steps.
 */

type OneRow = Mutation & { readonly kind: 'create' | 'update' | 'put' | 'delete' };

/** The places of the lists among a statement's parameters. The targets' come last. */
const KEY = 0;
const VERSIONS = 1;
const TARGETS = 2;

function isOneRow(mutation: Mutation): mutation is OneRow {
  return ['create', 'update', 'put', 'delete'].includes(mutation.kind);
}

/** Whether the input leads to other rows. It is asked before parsing, which runs the app's `default` functions. */
function reachesOthers(resource: Resource, mutation: OneRow): boolean {
  if (mutation.kind === 'delete') return false;
  const { input } = mutation;
  if (!isPlainObject(input)) return true;
  return allMembersOf(resource).some((member) => {
    if (member.kind !== 'relation') return false;
    if (Object.hasOwn(input, member.name) && input[member.name] !== undefined) return true;
    if (mutation.kind !== 'create' || !member.defaultLink) return false;
    return !ownsForeignKey(member) || member.link.from.some(({ name }) => input[name] == null);
  });
}

/** Whether what is to be checked depends on values that only the stored row has. */
function needsStoredValues({ operation, resource, increments, unchecked, values }: InputRow): boolean {
  const isValidated = (property = ''): boolean => {
    const { entity } = resource;
    return (
      entity !== undefined &&
      (hasDecorators(entity.class, property) || entity.properties[property]?.customType !== undefined)
    );
  };
  return (
    [...(increments?.keys() ?? [])].some(({ type, property }) => !isWhole(type) || isValidated(property)) ||
    (operation === 'update' &&
      [...unchecked].some(({ link }) => link.from.some((field) => !values.has(field))))
  );
}

function parseRow(write: Write, resource: Resource, mutation: OneRow, path: Path): InputRow {
  const parser = new InputParser(write);
  if (mutation.kind === 'create') return parser.create(resource, mutation.input, path);
  const key = parseKey(resource, mutation.key);
  const row =
    mutation.kind === 'delete'
      ? parser.delete(resource, key, path)
      : parser.update(resource, key, mutation, path);
  return Object.assign(row, { ifVersion: mutation.ifVersion });
}

/** The row's columns, if it is valid and prepared SQL can store it unseen. */
async function columnsOf(write: Write, row: InputRow): Promise<readonly ColumnValue[] | undefined> {
  const { resource, operation } = row;
  if (operation !== 'create' && operation !== 'update') return [];
  if (needsStoredValues(row)) return undefined;
  const columns = await prepareColumns(write, { resource, operation, rows: [row] });
  const all = write.issues.length === 0 && columns ? withSums(row, columns(row)) : undefined;
  return operation === 'create' || all?.some(({ field }) => field) ? all : undefined;
}

function requestFor(
  { trusted }: Write,
  { resource, operation }: InputRow,
  columns: readonly ColumnValue[],
): WriteRequest {
  if (operation === 'create' || operation === 'read') return insertRequest(resource, columns, 1);
  const rules = trusted ? { unrestricted: true } : { alsoAllowedTo: operation };
  const chosen: Chosen = { resource, rows: { among: among(resource.key, 'value', KEY) }, ...rules };
  const returning = foundOutputs(resource);
  return operation === 'delete'
    ? { kind: 'delete', chosen, returning }
    : { kind: 'update', chosen, returning, ...assignmentsOf(columns) };
}

function writeCommands(
  write: Write,
  row: InputRow,
  columns: readonly ColumnValue[],
  key: Tuples,
): Command[] | undefined {
  const { resource, operation, ifVersion } = row;
  const { version } = resource;
  const references = takeReferences(row).filter(({ relation }) => !checkedByDatabase(write, relation));
  const valuesOf = ({ relation, key: wanted }: Reference): unknown[] =>
    relation.link.to.map(({ name, type }) => tryParseValue(type, wanted[name]));
  const targets = references.map((reference) => [valuesOf(reference)]);
  if ((ifVersion != null && !version) || targets.flat(2).includes(undefined)) return undefined;
  const versions = ifVersion == null ? undefined : allowedVersions(resource, ifVersion).map((each) => [each]);
  const values = withParameters(write.values, {
    cells: cellsOf(columns),
    lists: [key, versions ?? [], ...targets],
  });
  const shape = [
    operation,
    write.trusted,
    !versions,
    ...references.map(({ relation }) => relation.name),
  ].join(' ');
  const plan = cachedPlan(
    write.session,
    resource,
    `at once ${shape} ${signatureOf(columns)}`,
    values,
    ({ context, compiler }) => {
      const guards = {
        targets: references.map(({ relation }, index) => ({
          resource: relation.target,
          rows: { among: among(relation.link.to, 'value', TARGETS + index) },
          unrestricted: needOnlyExist(write, relation),
        })),
        versions: versions && version && among([version], 'values', VERSIONS),
      };
      return { statements: compiler.orRefuse(planWrite(requestFor(write, row, columns), context, guards)) };
    },
  );
  return commandsOf(plan, values);
}

interface Answer {
  readonly command: (Command & { readonly statement: { readonly hasMarks?: boolean } }) | undefined;
  /** Whether the command's result is the row's JSON. */
  readonly shows: boolean;
  readonly known: FromKey | undefined;
}

function answerFor(
  write: Write,
  { resource, operation }: InputRow,
  key: Tuples,
  wanted: Selection | undefined,
): Answer {
  const { session } = write;
  const selection = wanted && ruleResult(resource.rules.read, wanted.values) !== false ? wanted : undefined;
  const isChecked =
    (operation === 'create' || operation === 'update') && !write.isUnconditional(resource, operation);
  if (!selection && !isChecked) return { command: undefined, shows: false, known: undefined };
  const values = withParameters(selection?.values ?? write.values, { lists: [key] });
  const isSure = selection !== undefined && (operation === 'delete' || seesAll(resource, values));
  const shape = [operation, write.trusted, isChecked, isSure, selection?.id].join(' ');
  const plan = cachedPlan(
    session,
    resource,
    `answer ${shape}`,
    values,
    ({ context, assumptions, compiler }) => {
      const selected = selection?.outputs(assumptions);
      if (selected) priced(session, resource, selected, assumptions);
      const known = isSure && selected ? fromKey(resource, selected) : undefined;
      const outputs = known ? undefined : selected;
      const row: Among =
        operation === 'create' ? { fields: resource.key, by: 'carried' } : among(resource.key, 'value');
      // Trusted code is held to the scope alone.
      const subject = write.trusted
        ? { ...resource, rules: { ...resource.rules, [operation]: true } }
        : resource;
      const request = {
        resource: subject,
        among: row,
        outputs,
        looseNames: selection?.looseNames,
        locks: operation === 'delete' && resource.writing?.mayLock === true,
      };
      const answer = planAnswer(
        { ...request, rule: isChecked ? operation : undefined, isSure: isSure && !known },
        context,
      );
      return {
        known,
        shows: outputs !== undefined,
        statements: outputs || isChecked ? compiler.answer(answer) : [],
      };
    },
  );
  return { ...plan, command: commandsOf(plan, values)[0] };
}

/** Undefined, with nothing changed, if the mutation has to be taken in steps. */
export async function writeAtOnce(
  write: Write,
  resource: Resource,
  mutation: Mutation,
  path: Path,
  selection: Selection | undefined,
): Promise<Written | undefined> {
  const { session } = write;
  const { database } = session.engine;
  const { writing } = resource;
  if (!database.writeAlone || !writing || writing.isRewritten || writing.isBlind) return undefined;
  if (!isOneRow(mutation) || reachesOthers(resource, mutation)) return undefined;
  if (takesOrm(write, resource, mutation.kind === 'put' ? 'update' : mutation.kind)) return undefined;
  let commands: Command[] | undefined;
  let answer: Answer;
  try {
    const row = parseRow(write, resource, mutation, path);
    const columns = await columnsOf(write, row);
    const key = [resource.key.map(({ name }) => row.key[name])];
    commands = columns && writeCommands(write, row, columns, key);
    if (!commands) return undefined;
    answer = answerFor(write, row, key, selection);
  } catch (error) {
    // A missing row, or a version that does not match, would be told first.
    if (error instanceof ApiError) return undefined;
    throw error;
  }
  const { command, shows, known } = answer;
  const isFirst = mutation.kind === 'delete';
  const started = performance.now();
  const outcomes = await database.writeAlone(
    !command ? commands : isFirst ? [command, ...commands] : [...commands, command],
  );
  if (!outcomes) return undefined;
  session.hasWritten = true;
  const json = command && (isFirst ? outcomes.shift() : outcomes.pop())?.rows[0];
  if (command && shows) session.record(command, started);
  const { key } = JSON.parse(
    outcomes.flatMap(({ rows }) => rows).find((row) => row !== null) ?? '',
  ) as Found & { key: Key };
  const shown = known ? known(key) : shows && json && json !== 'null' ? json : undefined;
  const finished = shown !== undefined && command?.statement.hasMarks ? finishMarkedValues(shown) : shown;
  return {
    keys: [key],
    isCreated: mutation.kind === 'create',
    shown: selection ? [finished === undefined ? [] : [finished]] : [],
  };
}
