/** A GraphQL input object: a filter, or one key of an order. */
export type Input = Readonly<Record<string, unknown>>;

const COMPARISONS = new Set(['eq', 'ne', 'gt', 'ge', 'lt', 'le']);

export function literal(value: unknown): string {
  return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : JSON.stringify(value);
}

function below(path: string, name: string): string {
  return path ? `${path}/${name}` : name;
}

function conditions(filter: Input, path: string): string[] {
  return Object.entries(filter).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (COMPARISONS.has(name)) return [`${path} ${name} ${literal(value)}`];
    if (name === 'odata') return [`(${value as string})`];
    if (name === 'contains' && filter.ignoreCase)
      return [`contains(tolower(${path}),tolower(${literal(value)}))`];
    if (name === 'ignoreCase') return [];
    if (name === 'any') return [`${path}/any(each:${conditions(value as Input, 'each').join(' and ')})`];
    if (typeof value !== 'object' || Array.isArray(value)) throw new Error(`No OData form for '${name}'.`);
    return conditions(value as Input, below(path, name));
  });
}

/** `$filter` for the operators that the app's lists use. They compare dates through `odata`, so text is a string. */
export function odataFilter(filter: Input): string {
  return conditions(filter, '').join(' and ');
}

export function odataOrder(key: Input, path = ''): string {
  return Object.entries(key)
    .map(([name, value]) => {
      if (typeof value !== 'string') return odataOrder(value as Input, below(path, name));
      return below(path, name === 'count' ? '$count' : name) + (value === 'DESC' ? ' desc' : '');
    })
    .join(',');
}
