import { LRUCache } from 'lru-cache';
import { Assumptions, type RequestValues } from '../query/input';

interface Variant<T> {
  readonly assumptions: Assumptions;
  readonly plan: T;
  readonly size: number;
}

/** Callers with different rules, or different sort directions, need different plans for one key. */
const VARIANTS_PER_KEY = 16;
const MAX_KEYS = 2000;
const MAX_CHARACTERS = 4_000_000;

/** A bounded cache of plans, by operation and the shape of its values. It holds no caller. */
export class PlanCache<T> {
  private readonly variants = new LRUCache<string, readonly Variant<T>[]>({
    max: MAX_KEYS,
    maxSize: MAX_CHARACTERS,
    sizeCalculation: (variants, key) => variants.reduce((sum, { size }) => sum + size, key.length + 1),
  });

  /** `sizeOf` gives the length of a plan's SQL, which stands for the memory that it holds. */
  constructor(private readonly sizeOf: (plan: T) => number) {}

  /** Requests with equal keys must have their `PlanInput`s in the same places. */
  get(key: string, values: RequestValues, makePlan: (assumptions: Assumptions) => T): T {
    const known = this.variants.get(key) ?? [];
    for (const { assumptions, plan } of known) if (assumptions.holdFor(values)) return plan;
    const assumptions = new Assumptions();
    const plan = makePlan(assumptions);
    const variant = { assumptions, plan, size: this.sizeOf(plan) };
    this.variants.set(key, [variant, ...known.slice(0, VARIANTS_PER_KEY - 1)]);
    return plan;
  }
}
