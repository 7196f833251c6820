import type { Random } from '../../../../seeds/random';
import { listsOf, parentsOf, type Filter, type TableName } from '../world';

/** Stands for the caller's id in a rule. */
export const ME = 'the caller';

/** A condition on a row's own columns, which most rows meet. */
export function ownFilter(random: Random, me: unknown): Filter {
  return random.pick<Filter>([
    { ownerId: { eq: me } },
    { or: [{ ownerId: { eq: me } }, { open: { eq: true } }] },
    { or: [{ ownerId: { eq: me } }, { score: { ge: 4 } }] },
    { ownerId: { in: [me, null, 3] } },
    { open: { eq: true } },
    { score: { lt: 8 } },
    { not: { score: { ge: 7 } } },
    { score: { ne: 2 }, open: { ne: false } },
  ]);
}

/** A condition on a row's own columns, on its parent, or on its children. */
export function anyFilter(random: Random, table: TableName, me: unknown): Filter {
  const own = ownFilter(random, me);
  if (random.chance(0.5)) return own;
  const parents = parentsOf(table);
  const related =
    parents.length > 0 && random.chance(0.5)
      ? { [random.pick(parents).name]: own }
      : {
          [random.pick(listsOf(table)).name]: random.pick<Filter>([
            { any: own },
            { all: own },
            { none: { open: { eq: false } } },
            { count: { lt: 3 } },
          ]),
        };
  return random.chance(0.3) ? { or: [related, { ownerId: { eq: me } }] } : related;
}
