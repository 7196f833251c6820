import type { Random } from './random';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The moment at which the sample data stands. The clock is never read. */
export const PRESENT = Date.UTC(2026, 6, 1);

/** A `YYYY-MM-DD` day in the given years, both included. */
export function dayIn(random: Random, firstYear: number, lastYear: number): string {
  const day = random.int(Date.UTC(firstYear, 0, 1) / DAY, Date.UTC(lastYear, 11, 31) / DAY);
  return new Date(day * DAY).toISOString().slice(0, 10);
}

/** A time between 09:00 and 21:00 UTC, so many days before the present. */
export function daytime(random: Random, daysAgo: number): Date {
  return new Date(PRESENT - daysAgo * DAY + 9 * HOUR + random.int(0, 12 * 60 - 1) * MINUTE);
}
