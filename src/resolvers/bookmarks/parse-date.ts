/** Milliseconds from 1601, where Chrome's own clock starts, to 1970. */
const CHROME_EPOCH = 11_644_473_600_000;

/** The unit shows in the size: 10^11 is the year 5138 in seconds, and 1973 in milliseconds. */
function fromCount(count: number): number {
  if (count < 1e11) return Math.round(count * 1000);
  if (count < 1e14) return count;
  if (count >= 1e17) return count / 1e6;
  return count / 1000 > CHROME_EPOCH ? count / 1000 - CHROME_EPOCH : count / 1000;
}

/** Only forms that mean the same everywhere are read, and a time with no zone is in UTC. */
function millisecondsOf(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) === 0 ? NaN : fromCount(Number(text));
  const iso = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+) ?(Z|[+-]\d\d:?\d\d)?)?$/.exec(text);
  if (iso) return Date.parse(`${iso[1]}T${iso[2] ?? '00:00'}${iso[3] ?? 'Z'}`);
  // As in mail, or in a web server's log: 10/Oct/2000:13:55:36 +0300.
  const named = /^(?:\w{3}, )?(\d\d?)[ /]([a-z]{3})[ /](\d{4})[ :]([\d:]+) (GMT|UTC|[+-]\d{4})$/i.exec(text);
  return named ? Date.parse(named.slice(1).join(' ')) : NaN;
}

/** The date in an attribute, unless it is absent, zero or unreadable. */
export function parseDate(text = ''): Date | undefined {
  const date = new Date(millisecondsOf(text.trim()));
  const year = date.getUTCFullYear();
  return year >= 1000 && year <= 9999 ? date : undefined;
}
