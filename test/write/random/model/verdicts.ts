import type { Rights } from '../world';

/** The mutation is refused. Where two refusals apply and neither is promised to come first, either will do. */
export class Refusal extends Error {
  readonly codes: readonly string[];

  constructor(reason: string, ...codes: string[]) {
    super(reason);
    this.codes = codes;
  }
}

/** What the mutation does depends on an order of writing that is not promised. */
export class Unspecified extends Error {}

/** The API is known to depart from its docs here, so the operation is not played. */
export class KnownFault extends Error {}

export function denied({ id }: Rights, reason: string): Refusal {
  return new Refusal(reason, id === null ? 'UNAUTHENTICATED' : 'FORBIDDEN');
}
