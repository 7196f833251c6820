/** What differs between requests that share a plan. */
export interface RequestValues {
  /** GraphQL variables, or the literals of an OData URL. */
  readonly variables: unknown;
  readonly user: unknown;
  /** Results of the rules consulted so far, so that each runs once a request. */
  readonly ruleResults: Map<unknown, unknown>;
  /** For the statements of a write: the rows that it names and the values that it stores. */
  readonly written?: unknown;
}

export function requestValues(variables: unknown, user: unknown): RequestValues {
  return { variables, user, ruleResults: new Map() };
}

/**
 * A value that came with the request being planned, and the way to find its counterpart in a later one.
 * Plans hold only the way, which is what lets requests share them.
 */
export class PlanInput<out T = unknown> {
  constructor(
    readonly value: T,
    readonly read: (request: RequestValues) => T,
  ) {}

  /** `convert` runs now and again for each later request, so it is also the place to check a value. */
  map<U>(convert: (value: T) => U): PlanInput<U> {
    const { read } = this;
    return new PlanInput(convert(this.value), (request) => convert(read(request)));
  }

  /** For a value that is costly to find, and that many others are made from: finds it once a request. */
  once(): PlanInput<T> {
    const { read } = this;
    const found = new WeakMap<RequestValues, T>();
    return new PlanInput(this.value, (request) => {
      if (!found.has(request)) found.set(request, read(request));
      return found.get(request) as T;
    });
  }
}

/** A plain value is the same in every request that shares the plan. */
export type Given<T> = T | PlanInput<T>;

export function toInput<T>(given: Given<T>): PlanInput<T> {
  return given instanceof PlanInput ? given : new PlanInput(given, () => given);
}

/** One input for a list whose items are each given on their own. */
export function listInput<T>(items: readonly Given<T>[]): PlanInput<T[]> {
  const inputs = items.map(toInput);
  const reads = inputs.map(({ read }) => read);
  return new PlanInput(
    inputs.map(({ value }) => value),
    (request) => reads.map((read) => read(request)),
  );
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

function isListOfObjects(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value.length === 0 || value.some(isPlainObject));
}

/** Copies a tree of objects with a {@link PlanInput} in place of each scalar and each list of scalars. */
export function withInputs(input: PlanInput): unknown {
  const { value } = input;
  const child = (key: string | number): unknown =>
    withInputs(input.map((parent) => (parent as Record<string | number, unknown>)[key]));
  if (value == null) return value;
  if (isListOfObjects(value)) return value.map((_, index) => child(index));
  if (isPlainObject(value)) return Object.fromEntries(Object.keys(value).map((key) => [key, child(key)]));
  return input;
}

/** Equal for two trees exactly when {@link withInputs} gives both the same structure. */
export function shapeOf(value: unknown): string {
  if (value == null) return value === null ? 'n' : 'u';
  if (isListOfObjects(value)) return `[${value.map(shapeOf).join()}]`;
  if (!isPlainObject(value)) return '?';
  let shape = '{';
  for (const key of Object.keys(value)) shape += `${String(key.length)}:${key}${shapeOf(value[key])}`;
  return `${shape}}`;
}

/** The facts about a request that its plan rests on. The plan serves any request for which they hold. */
export class Assumptions {
  private readonly checks: ((request: RequestValues) => boolean)[] = [];

  /** Gives a value that decides the plan's structure, such as a direction, and assumes it stays. */
  pin<T extends string | number | boolean | null | undefined>(given: Given<T>): T {
    if (!(given instanceof PlanInput)) return given;
    const { value, read } = given;
    this.checks.push((request) => read(request) === value);
    return value;
  }

  /** Checks run in the order they were made, so a later one may rely on an earlier one. */
  holdFor(request: RequestValues): boolean {
    for (const check of this.checks) if (!check(request)) return false;
    return true;
  }
}
