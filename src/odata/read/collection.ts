import { limitExceeded, resultTooLarge } from '../../limits';
import { toInput } from '../../query/input';
import type { PageOutput, Result, Rows } from '../../query/request';
import type { QueryOptions } from '../url/syntax';
import { printJson } from './print-value';
import type { Selection } from './selection';
import { braced, type Printing, type JsonRow, type Shaping } from './shaping';

interface Page {
  readonly items: readonly JsonRow[];
  readonly totalCount?: number;
  readonly hasNextPage?: boolean;
  readonly endCursor?: string;
}

export interface Collection {
  readonly rows: Rows;
  readonly result: Result;
  /** Prints the count, the items and the next link. `pathOf` gives the collection's path, if it has one. */
  readonly print: (page: unknown, printing: Printing, pathOf: () => string | undefined) => string;
}

/** Without `$top` a page has the default size; a client that asks for more gets up to the largest. */
export function pageSize(
  hasTop: boolean,
  isNested: boolean,
  { limits, maxPageSize }: Pick<Shaping, 'limits' | 'maxPageSize'>,
): number {
  if (hasTop) return Math.min(maxPageSize ?? Infinity, limits.maxTop);
  // Nested page sizes multiply, so a preference can only make them smaller.
  return Math.min(maxPageSize ?? limits.defaultTop, isNested ? limits.defaultTop : limits.maxTop);
}

/** `$top` bounds all pages together, so the link carries what remains of it; the cursor stands for `$skip`. */
function nextLink(
  path: string,
  written: ReadonlyMap<string, string>,
  page: Page,
  remaining: number | undefined,
  printing: Printing,
): string {
  const kept = [...written].filter(([name]) => !['top', 'skip', 'skiptoken', 'format'].includes(name));
  const query = [
    ...kept.map(([name, text]) => `$${name}=${encodeURIComponent(text)}`),
    ...printing.sharedOptions().map(([name, text]) => `${name}=${encodeURIComponent(text)}`),
    ...(remaining === undefined ? [] : [`$top=${String(remaining)}`]),
    `$skiptoken=${page.endCursor ?? ''}`,
  ];
  return `${printing.serviceRoot}${path}?${query.join('&')}`;
}

/** One page of a collection: the response's `value` or, given its `name`, an expanded property. */
export function planCollection(
  rows: Rows,
  options: QueryOptions,
  selection: Selection,
  shaping: Shaping,
  name?: string,
): Collection {
  const top = options.top === undefined ? undefined : toInput(options.top);
  const size = pageSize(top !== undefined, name !== undefined, shaping);
  // Looking ahead for a next page is work that a `$top` within one page does not need.
  const mayContinue = !top || shaping.assumptions.pin(top.map((wanted) => wanted > size));
  const kinds = [
    ...(options.count ? (['totalCount'] as const) : []),
    ...(mayContinue ? (['hasNextPage', 'endCursor'] as const) : []),
  ];
  const outputs: PageOutput[] = [
    { kind: 'items', key: 'items', outputs: selection.outputs },
    ...kinds.map((kind) => ({ kind, key: kind })),
  ];
  const { limits, format } = shaping;
  const { print } = selection;
  const [readWritten, readTop] = [options.written.read, top?.read];
  const prefix = name ?? '';
  return {
    rows: {
      ...rows,
      top: top?.map((wanted) => Math.min(wanted, size)) ?? size,
      skip: options.skip,
      after: options.skiptoken,
    },
    result: { kind: 'page', outputs },
    print(json, printing, pathOf) {
      const page = json as Page;
      const { items, totalCount } = page;
      let pairs = '';
      if (totalCount !== undefined) pairs += countPair(prefix, totalCount, format.numbersAsStrings);
      let array = '';
      for (const item of items) {
        array += (array && ',') + braced(print(item, printing));
        // Links and annotations can make a payload many times the size of what the database gave.
        if (array.length > limits.responseBytes) throw resultTooLarge(limits);
      }
      pairs += `,"${name ?? 'value'}":[${array}]`;
      if (!page.hasNextPage) return pairs;
      const path = pathOf();
      if (path === undefined) {
        const problem = `'${prefix}' has more rows than a page, and no URL to continue at`;
        throw limitExceeded(limits, 'defaultTop', problem, 'Give it a $top, or read it on its own.');
      }
      const remaining = readTop && readTop(printing.values) - items.length;
      const link = nextLink(path, readWritten(printing.values), page, remaining, printing);
      return `${pairs},"${prefix}@odata.nextLink":${printJson(link)}`;
    },
  };
}

/** A count is an Int64, so it is a string where those are. */
export function countPair(name: string, count: number, asString: boolean): string {
  return `,"${name}@odata.count":${asString ? `"${String(count)}"` : String(count)}`;
}
