// What an operation must do, by docs/mutations.md and docs/access.md. It uses nothing from src/.

import { isDeepStrictEqual } from 'node:util';
import { PARENTS, type Mutation, type Rights, type State } from '../world';
import { checkExisting, problemsOf } from './checks';
import { rootSteps } from './mutations';
import { StepReader, withNested, type Step } from './steps';
import { Store, type ChosenId } from './store';
import { denied, Refusal, Unspecified } from './verdicts';
import { View } from './view';

export type Prediction =
  | { readonly kind: 'written'; readonly answers: unknown[]; readonly state: State }
  | {
      readonly kind: 'refused';
      readonly index: number;
      readonly codes: readonly string[];
      readonly reason: string;
    }
  | { readonly kind: 'unspecified'; readonly reason: string };

/** The outcome counts only if it is the same in two opposite orders of writing. */
function stored(before: State, roots: readonly Step[], chosenId: ChosenId): Store | Refusal {
  const [forwards, backwards] = [false, true].map((isBackwards) => {
    const store = new Store(before, chosenId, isBackwards);
    try {
      store.run(roots);
      return store;
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  });
  const outcomeOf = (result: unknown): unknown => (result instanceof Store ? result.state : 'refused');
  if (!isDeepStrictEqual(outcomeOf(forwards), outcomeOf(backwards)))
    throw new Unspecified('the order matters');
  return forwards!;
}

function checkOutcome(after: View, store: Store, steps: readonly Step[]): void {
  const written = steps.filter(({ action }) => action === 'create' || action === 'update');
  const rows = written.map((step) => after.row(step.table, store.ids.get(step)));
  const dangles = PARENTS.some(({ table, column, target }) =>
    after.state[table].some((row) => row[column] !== null && !after.row(target, row[column])),
  );
  if (dangles || rows.includes(undefined)) throw new Unspecified('a row is named and also deleted');
  if (written.some(({ action, table }, index) => !after.allows(action, table, rows[index]!)))
    throw denied(after.rights, 'rule on the outcome');
}

function mutate(before: View, mutation: Mutation, chosenId: ChosenId): { answer: unknown; after: View } {
  const { verb, many, table, selection } = mutation;
  const reader = new StepReader(before.rights);
  const roots = rootSteps(before, reader, mutation);
  const steps = withNested(roots);
  checkExisting(before, steps);

  const problems = problemsOf(before, roots);
  const early = reader.problems[0] ?? problems.find(({ isLate }) => !isLate)?.reason;
  if (early) throw new Refusal(early, 'BAD_USER_INPUT');
  const store = stored(before.state, roots, chosenId);
  if (problems[0])
    throw new Refusal(problems[0].reason, 'BAD_USER_INPUT', ...(store instanceof Refusal ? store.codes : []));
  if (store instanceof Refusal) throw store;
  const after = new View(store.state, before.rights);
  checkOutcome(after, store, steps);

  const ids = roots.map((step) => store.ids.get(step)!);
  if (!many) return { after, answer: (verb === 'delete' ? before : after).answer(table, ids[0], selection) };
  const items = verb === 'delete' ? {} : { items: after.answers(table, ids, selection) };
  return { after, answer: { count: ids.length, ...items } };
}

export function predict(
  state: State,
  rights: Rights,
  mutations: readonly Mutation[],
  chosenId: ChosenId,
): Prediction {
  let view = new View(state, rights);
  let index = mutations.findIndex(({ verb, table }) => {
    const actions = verb === 'upsert' ? (['create', 'update'] as const) : [verb];
    return actions.every((action) => rights.rows[table][action] === false);
  });
  try {
    if (index >= 0) throw denied(rights, 'rule is false');
    const answers: unknown[] = [];
    for (index = 0; index < mutations.length; index++) {
      const { answer, after } = mutate(view, mutations[index]!, chosenId);
      answers.push(answer);
      view = after;
    }
    return { kind: 'written', answers, state: view.state };
  } catch (error) {
    if (error instanceof Refusal)
      return { kind: 'refused', index, codes: error.codes, reason: error.message };
    if (error instanceof Unspecified) return { kind: 'unspecified', reason: error.message };
    throw error;
  }
}
