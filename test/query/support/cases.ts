import { Queries } from './queries';
import type { Dice } from './terms';
import { isAdmin, seeded, times, type User } from './world';

/** `QUERYLANE_TEST_CASES=50` runs fifty times as many random cases, and `QUERYLANE_TEST_SEED` other ones. */
const FACTOR = Number(process.env.QUERYLANE_TEST_CASES ?? 1);
export const SEED = Number(process.env.QUERYLANE_TEST_SEED ?? 1);
jest.setTimeout(60_000 * FACTOR);

export function seeds(count: number): number[] {
  return times(count * FACTOR, (index) => SEED * 1_000_000 + index);
}

/** Each round has the seed's structure with other values, so that it may meet a cached plan. */
export function queriesFor(seed: number, round: number, user: User, more: Partial<Dice> = {}): Queries {
  return new Queries({
    form: seeded(seed),
    values: seeded(seed * 31 + round + 7),
    readsSalary: isAdmin(user),
    ...more,
  });
}

/** Fails with the shortest of the failures, which are the easiest to read. */
export function expectNone(failures: readonly object[]): void {
  const texts = failures.map((failure) => JSON.stringify(failure)).sort((a, b) => a.length - b.length);
  if (texts.length > 0)
    throw new Error(
      `${texts.length} cases failed:\n${texts
        .slice(0, 8)
        .map((text) => text.slice(0, 1200))
        .join('\n\n')}`,
    );
}
