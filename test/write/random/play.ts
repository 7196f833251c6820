import { isDeepStrictEqual } from 'node:util';
import { Random } from '../../../seeds/random';
import { createDataApi, type DataApi } from '../../../src';
import type { Orm } from '../../../src/orm/open';
import { makeResources, type Entities } from './entities';
import { OperationMaker } from './generator/operations';
import { randomPolicy, randomState } from './generator/scene';
import { predict, type Prediction } from './model/model';
import type { ChosenId } from './model/store';
import { KnownFault } from './model/verdicts';
import { View } from './model/view';
import { aliasAt, print } from './print';
import { readState, writeState } from './tables';
import { CALLERS, TABLES, type CallerName, type Mutation, type State } from './world';

const OPERATIONS = 50;
const STAND_INS = 1_234_567_000;
const TURNS: readonly CallerName[] = [
  'ann',
  'ann',
  'ann',
  'bob',
  'bob',
  'bob',
  'admin',
  'admin',
  'anonymous',
];
const REFUSALS = [
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'NOT_FOUND',
  'VERSION_MISMATCH',
  'BAD_USER_INPUT',
  'CONFLICT',
];

type Response = Awaited<ReturnType<DataApi['execute']>>;

/** An operation on which the API and the model agree. */
export interface Played {
  readonly mutations: readonly Mutation[];
  readonly prediction: Prediction;
}

/** The database's choice of ids is all that the model takes from it. A row that it has not kept gets a stand-in. */
function idsIn(before: State, after: State): ChosenId {
  const names: unknown[] = [];
  return (table, row) => {
    const name = TABLES[table].knownBy!;
    const found = after[table].find((each) => each[name] === row[name]);
    if (found && !before[table].some(({ id }) => id === found.id)) return found.id;
    if (!names.includes(row[name])) names.push(row[name]);
    return STAND_INS + names.indexOf(row[name]);
  };
}

/** A random operation that meets no known fault. */
function nextOperation(random: Random, view: View, serial: () => number): Mutation[] {
  const mutations = new OperationMaker(random, view, serial).operation();
  try {
    predict(view.state, view.rights, mutations, idsIn(view.state, view.state));
    return mutations;
  } catch (error) {
    if (error instanceof KnownFault) return nextOperation(random, view, serial);
    throw error;
  }
}

/** The rows of `state` that are not in `other`. */
function rowsOnlyIn(state: State, other: State): string[] {
  return Object.entries(state).flatMap(([table, rows]) =>
    (rows as object[])
      .filter((row) => !other[table].some((each: object) => isDeepStrictEqual(each, row)))
      .map((row) => `${table} ${JSON.stringify(row)}`),
  );
}

function disagreements(
  prediction: Prediction,
  { data, errors }: Response,
  before: State,
  after: State,
): string[] {
  const found: string[] = [];
  const code = errors?.[0]?.extensions?.code as string;
  if (prediction.kind === 'written') {
    const expected = Object.fromEntries(prediction.answers.map((answer, index) => [aliasAt(index), answer]));
    // The id of a row that a later mutation has deleted cannot be known.
    const isKnown = !JSON.stringify(expected).includes(String(STAND_INS / 1000));
    if (errors || (isKnown && !isDeepStrictEqual(data, expected)))
      found.push(`expected the data ${JSON.stringify(expected)}`);
  } else if (prediction.kind === 'refused') {
    const { codes, index, reason } = prediction;
    if (!codes.includes(code) || errors?.[0]?.path?.[0] !== aliasAt(index) || data !== null)
      found.push(`expected ${codes.join(' or ')} at ${aliasAt(index)}: ${reason}`);
  } else if (errors && !REFUSALS.includes(code)) {
    found.push('expected data or a refusal');
  }
  const rows = errors ? before : prediction.kind === 'written' ? prediction.state : after;
  if (isDeepStrictEqual(rows, after)) return found;
  return [
    ...found,
    ...rowsOnlyIn(rows, after).map((row) => `not stored: ${row}`),
    ...rowsOnlyIn(after, rows).map((row) => `stored, but not expected: ${row}`),
  ];
}

/** Plays one seed's operations, on its rows and under its rules. It throws at the first disagreement. */
export async function* play(orm: Orm, entities: Entities, seed: number): AsyncGenerator<Played> {
  const random = new Random(Math.imul(seed, 0x9e3779b1) || 1);
  const policy = randomPolicy(random);
  let state = randomState(random);
  let serial = 100;
  await writeState(orm, state);
  const unexpected: unknown[] = [];
  const api = await createDataApi<unknown>({
    orm,
    resources: makeResources(entities, policy),
    playground: false,
    logger: { info() {}, warn() {}, error() {} },
    onError: ({ error }) => unexpected.push(error),
  });
  try {
    for (let turn = 1; turn <= OPERATIONS; turn++) {
      const caller = random.pick(TURNS);
      const rights = policy[caller];
      const mutations = nextOperation(random, new View(state, rights), () => ++serial);
      const { query, variables } = print(mutations, random.chance(0.8));
      const response = JSON.parse(JSON.stringify(await api.execute(query, variables, CALLERS[caller])));
      const after = await readState(orm);
      const prediction = predict(state, rights, mutations, idsIn(state, after));
      const found = disagreements(prediction, response, state, after);
      if (found.length > 0) {
        const lines = [
          `Seed ${seed}, operation ${turn}, by ${caller}:`,
          print(mutations, false).query,
          `gave ${JSON.stringify(response)}`,
          ...found,
          ...unexpected.map((error) => (error as Error).stack),
          `rights: ${JSON.stringify(rights)}`,
          `rows before: ${JSON.stringify(state)}`,
        ];
        throw new Error(lines.join('\n'));
      }
      yield { mutations, prediction };
      state = after;
    }
  } finally {
    await api.close();
  }
}
