import { LRUCache } from 'lru-cache';
import { ApiError } from '../../errors';
import { limitExceeded, type Limits } from '../../limits';
import { idOf } from '../log';

const MINUTE_MS = 60_000;
/** Past this many, the caller who has been quiet for longest starts afresh. */
const MAX_CALLERS = 50_000;

interface Allowance {
  left: number;
  at: number;
}

/** One subscriber has a whole /64 of IPv6 addresses. */
function networkOf(address: string): string {
  if (!address.includes(':') || address.includes('.')) return address;
  const [head = [], tail = []] = address.split('::').map((part) => (part === '' ? [] : part.split(':')));
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0');
  return [...head, ...zeros, ...tail].slice(0, 4).join(':');
}

/** A token bucket for each caller, which holds a minute's requests and refills evenly. */
export class RateLimiter {
  private readonly users = new LRUCache<string | number, Allowance>({ max: MAX_CALLERS });
  private readonly addresses = new LRUCache<string | number, Allowance>({ max: MAX_CALLERS });

  constructor(private readonly limits: Limits) {}

  /** Counts a request against the user or, where there is none with an id, the address. */
  take(user: unknown, address = '', now = performance.now()): void {
    const id = idOf(user);
    const allowances = id === undefined ? this.addresses : this.users;
    const key = id ?? networkOf(address);
    const rate = this.limits.requestsPerMinute;
    let allowance = allowances.get(key);
    if (!allowance) allowances.set(key, (allowance = { left: rate, at: now }));
    allowance.left = Math.min(rate, allowance.left + ((now - allowance.at) * rate) / MINUTE_MS);
    allowance.at = now;
    if (allowance.left >= 1) {
      allowance.left--;
      return;
    }
    const retryAfter = Math.ceil(((1 - allowance.left) * 60) / rate);
    const { code, message } = limitExceeded(
      this.limits,
      'requestsPerMinute',
      'Too many requests',
      `Try again in ${retryAfter} s.`,
    );
    throw new ApiError(code, message, { status: 429, retryAfter });
  }
}
