import type { Engine } from '../../engine/engine';
import { PlanCache } from '../../engine/plan-cache';
import type { Session } from '../../engine/session';
import type { Field, FilterObject, Resource } from '../../model/model';
import { PlanInput, withInputs, type Assumptions, type RequestValues } from '../../query/input';
import type { Read } from '../../query/plan';
import { planWrite, type WritePlan } from '../../query/plan-write';
import type { Among } from '../../query/request';
import type { PlanContext } from '../../query/scope';
import type { Cell, WriteRequest } from '../../query/write-request';
import type { Statement } from '../../sql/compile';
import { WriteCompiler } from '../../sql/compile-write';
import type { Command, Outcome } from '../../sql/database';
import { namingOf } from '../keys';
import type { Write } from '../write-call';

export type Tuples = readonly (readonly unknown[])[];

/** What differs between the writes that share a statement. */
export interface Parameters {
  /** The lists of rows that it names, each at the place that its {@link among} was given. */
  readonly lists?: readonly Tuples[];
  readonly cells?: readonly Cell[];
  /** A caller's filter, whose values are `PlanInput`s in the plan. */
  readonly filter?: unknown;
}

export function parametersIn({ written }: RequestValues): Parameters {
  return written as Parameters;
}

export function withParameters(
  { variables, user, ruleResults }: RequestValues,
  written: Parameters,
): RequestValues {
  return { variables, user, ruleResults, written };
}

export function cellAt(index: number): Read<Cell> {
  return (request) => parametersIn(request).cells?.[index] ?? null;
}

/** A caller's filter as a plan takes it, from the `filter` of its parameters. */
export function filterInputs(filter: FilterObject): FilterObject {
  return withInputs(
    new PlanInput<unknown>(filter, (request) => parametersIn(request).filter),
  ) as FilterObject;
}

export function among(fields: readonly Field[], by: Among['by'], place = 0): Among {
  return { fields, by, tuples: (request) => parametersIn(request).lists?.[place] ?? [] };
}

/** Rows of a resource that have been found before. */
export function amongFound(resource: Resource, place = 0): Among {
  return among(resource.key, namingOf(resource).by, place);
}

export interface Planner {
  readonly context: PlanContext;
  readonly assumptions: Assumptions;
  readonly compiler: WriteCompiler;
}

interface Plan {
  readonly statements: readonly Statement[];
}

const caches = new WeakMap<Engine, PlanCache<Plan>>();
const ids = new WeakMap<object, number>();
let nextId = 0;

function sizeOf({ statements }: Plan): number {
  return statements.reduce((size, { text }) => size + text.length, 0);
}

/** What `make` gave for the same `subject` and `key`, if the caller's rules have the shapes that they had then. */
export function cachedPlan<T extends Plan>(
  { engine }: Session,
  subject: object,
  key: string,
  values: RequestValues,
  make: (planner: Planner) => T,
): T {
  const { limits, database } = engine;
  let cache = caches.get(engine);
  if (!cache) caches.set(engine, (cache = new PlanCache(sizeOf)));
  let id = ids.get(subject);
  if (id === undefined) ids.set(subject, (id = nextId++));
  return cache.get(`${String(id)} ${key}`, values, (assumptions) =>
    make({
      context: { values, assumptions, limits },
      assumptions,
      compiler: new WriteCompiler(database.dialect, limits),
    }),
  ) as T;
}

export function commandsOf({ statements }: Plan, values: RequestValues): Command[] {
  return statements.map((statement) => ({
    statement,
    values: statement.parameters.map((read) => read(values)),
  }));
}

/** A request with this write's values. `key` must tell it from every other request about its `subject`. */
export interface Sending {
  readonly subject: object;
  readonly key: string;
  readonly request: () => WriteRequest;
  readonly parameters: Parameters;
  readonly compile?: (compiler: WriteCompiler, plan: WritePlan) => Statement[];
}

/** Runs requests in the open transaction, in one flight, and gives the outcome of each. */
export async function send(write: Write, sendings: readonly Sending[]): Promise<Outcome[]> {
  const flights = sendings.map(({ subject, key, request, parameters, compile }) => {
    const values = withParameters(write.values, parameters);
    const plan = cachedPlan(write.session, subject, key, values, ({ context, compiler }) => {
      const planned = planWrite(request(), context);
      return { statements: compile ? compile(compiler, planned) : compiler.inTransaction(planned) };
    });
    return commandsOf(plan, values);
  });
  if (flights.length === 0) return [];
  const outcomes = await write.session.write(flights.flat());
  let last = -1;
  return flights.map(({ length }) => outcomes[(last += length)] as Outcome);
}

/** Runs a statement that is no plan's, in the open transaction. */
export async function sendText({ session }: Write, text: string): Promise<void> {
  await session.write([{ statement: { text, interruptibleText: text }, values: [] }]);
}
