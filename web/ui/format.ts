const NUMBER = new Intl.NumberFormat();
const MONEY = new Intl.NumberFormat(undefined, { minimumFractionDigits: 2 });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });
const LOCAL_DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

export function formatNumber(value: number): string {
  return NUMBER.format(value);
}

/** A salary has at most 12 digits, so a float holds it exactly enough to print. */
export function formatMoney(decimal: string): string {
  return MONEY.format(Number(decimal));
}

/** A calendar date, which is the same day in every zone. */
export function formatDay(day: string | number): string {
  return DAY.format(new Date(day));
}

/** The day of an instant, where the reader is. */
export function formatInstant(instant: string): string {
  return LOCAL_DAY.format(new Date(instant));
}

export type Noun = readonly [one: string, many: string];

export function counted(count: number, [one, many]: Noun): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}
