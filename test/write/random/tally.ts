import type { Played } from './play';

const LIST_OPERATIONS = ['create', 'connect', 'disconnect', 'update', 'delete'];

function* nestedIn(value: unknown): Generator<string> {
  if (typeof value !== 'object' || value === null) return;
  for (const [name, inner] of Object.entries(value)) {
    if (LIST_OPERATIONS.includes(name) && Array.isArray(inner) && inner.length > 0) yield `nested ${name}`;
    if (['team', 'project', 'parent', 'label'].includes(name) && inner !== null) yield 'nested parent';
    yield* nestedIn(inner);
  }
}

/** What an operation has shown: how it ended, why it was refused, or what it did. */
function traitsOf({ mutations, prediction }: Played): string[] {
  if (prediction.kind === 'unspecified') return ['unspecified'];
  if (prediction.kind === 'refused')
    return [prediction.codes[0]!, prediction.reason, ...(prediction.index > 0 ? ['refused later'] : [])];
  return [
    'written',
    ...(mutations.length > 1 ? ['several'] : []),
    ...mutations.flatMap(({ verb, many, args: { input, inputs, update, increment, ifVersion } }) => [
      `${verb} ${many ? 'many' : 'one'}`,
      ...(increment ? ['increment'] : []),
      ...(ifVersion ? ['ifVersion'] : []),
      ...nestedIn([input, inputs, update]),
    ]),
  ];
}

/** Counts operations by their traits, to show that agreement was not reached by trying little. */
export class Tally {
  private readonly counts = new Map<string, number>();
  private total = 0;

  add(played: Played, ...more: string[]): void {
    this.total++;
    for (const trait of new Set([...traitsOf(played), ...more]))
      this.counts.set(trait, (this.counts.get(trait) ?? 0) + 1);
  }

  shareOf(trait: string): number {
    return (this.counts.get(trait) ?? 0) / this.total;
  }

  /** Those of the traits that fewer than this share of the operations have. */
  rarerThan(share: number, traits: readonly string[]): string[] {
    return traits.filter((trait) => this.shareOf(trait) < share);
  }
}
