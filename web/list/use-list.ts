import type { SortDirection } from '../generated/graphql';
import { toPositiveInt, useParams } from '../location';

/** The ways to order a list, by the name that each has in the URL. There, `-name` is descending. */
export type Sorts<Order> = Readonly<Record<string, (direction: SortDirection) => Order[]>>;

export interface ListState<Order> {
  readonly sort: string;
  readonly page: number;
  readonly params: URLSearchParams;
  /** The arguments that every collection takes. */
  readonly variables: { search?: string; orderBy?: Order[]; top: number; skip: number };
}

/** Keeps `skip` within GraphQL's `Int`. */
const LAST_PAGE = 10_000_000;

/** A list's search, order and page, which live in the URL. */
export function useList<Order>(sorts: Sorts<Order>, defaultSort: string, top = 25): ListState<Order> {
  const params = useParams();
  const nameOf = (sort: string): string => sort.replace(/^-/, '');
  const asked = params.get('sort') ?? '';
  const sort = Object.hasOwn(sorts, nameOf(asked)) ? asked : defaultSort;
  const page = Math.min(toPositiveInt(params.get('page')) ?? 1, LAST_PAGE);
  const variables = {
    search: params.get('q')?.trim() || undefined,
    orderBy: sorts[nameOf(sort)]?.(sort.startsWith('-') ? 'DESC' : 'ASC'),
    top,
    skip: (page - 1) * top,
  };
  return { sort, page, params, variables };
}

/** The filter for a value that may not have been chosen. */
export function equalTo<Value>(value: Value | undefined): { eq: Value } | undefined {
  return value === undefined ? undefined : { eq: value };
}
