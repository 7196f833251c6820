import { badInput } from '../errors';
import type { FilterObject, Shape } from '../model/model';
import { pathOf, type Expression } from '../query/expression';
import { isPlainObject, toInput, type Given } from '../query/input';
import { checkedTop } from '../query/paging';
import type { Ordering, Rows } from '../query/request';
import type { Selected } from './selection';

/** One element of `orderBy`: the names down to its direction. */
export interface OrderPath {
  readonly names: readonly string[];
  readonly descending: Given<boolean>;
}

/** An input object's fields have no order, so each element may name only one key. */
function orderPath(element: unknown, names: readonly string[]): OrderPath {
  if (!isPlainObject(element))
    return { names, descending: toInput(element).map((direction) => direction === 'DESC') };
  const [first, second] = Object.entries(element).filter(([, value]) => value != null);
  if (first && !second) return orderPath(first[1], [...names, first[0]]);
  const example = first && second ? `[{ ${first[0]}: … }, { ${second[0]}: … }]` : '[{ id: ASC }]';
  throw badInput(`Each element of 'orderBy' must set exactly one field, as in ${example}.`);
}

export function orderPaths(orderBy: unknown): OrderPath[] {
  return ((orderBy ?? []) as unknown[]).map((element) => orderPath(element, []));
}

/** A path that passes a to-many relation ends in its `count`. */
function orderExpression(shape: Shape | undefined, names: readonly string[]): Expression {
  for (const name of names) {
    const member = shape?.members.get(name);
    if (member?.kind === 'relation' && member.many)
      return { kind: 'count', collection: pathOf(names.slice(0, -1)) };
    shape = member?.kind === 'relation' ? member.target : undefined;
  }
  return pathOf(names);
}

export function orderings(shape: Shape | undefined, paths: readonly OrderPath[]): Ordering[] {
  return paths.map(({ names, descending }) => ({ expression: orderExpression(shape, names), descending }));
}

/** The arguments that collections and groups share. Null counts as not given. */
export function commonRows({ context }: Selected, args: Readonly<Record<string, unknown>>): Rows {
  return {
    filter: (args.filter ?? undefined) as FilterObject | undefined,
    search: (args.search ?? undefined) as Given<string> | undefined,
    after: (args.after ?? undefined) as Given<string> | undefined,
    skip: (args.skip ?? undefined) as Given<number> | undefined,
    top: checkedTop(args.top as Given<number> | null | undefined, context.limits),
  };
}
