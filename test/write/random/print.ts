import type { Arguments, Mutation, Selection } from './world';

function typeOf(name: keyof Arguments, { verb, table }: Mutation): string {
  return {
    id: 'Int!',
    ifVersion: 'Int',
    atMost: 'Int!',
    input: `${table}${verb === 'update' ? 'Update' : 'Create'}Input!`,
    inputs: `[${table}CreateInput!]!`,
    update: `${table}UpdateInput`,
    increment: `${table}IncrementInput`,
    on: `${table}UniqueKey!`,
    filter: `${table}Filter!`,
  }[name];
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).map(([name, each]) => `${name}: ${literal(each)}`);
  return `{${fields.join(', ')}}`;
}

function fields(selection: Selection): string {
  const names = Object.entries(selection).map(([name, below]) =>
    below === true ? name : `${name} ${fields(below)}`,
  );
  return `{ ${names.join(' ')} }`;
}

export const fieldOf = ({ verb, table, many }: Mutation): string => `${verb}${table}${many ? 's' : ''}`;
export const aliasAt = (index: number): string => `m${index}`;

/** With variables, operations of one form share a document, and so whatever is cached for it. */
export function print(
  mutations: readonly Mutation[],
  usesVariables: boolean,
): { query: string; variables: object } {
  const declarations: string[] = [];
  const variables: Record<string, unknown> = {};
  const calls = mutations.map((mutation, index) => {
    const { verb, many, args, selection } = mutation;
    const given = Object.entries(args).map(([name, value]) => {
      if (!usesVariables) return `${name}: ${name === 'on' ? value : literal(value)}`;
      declarations.push(`$${name}${index}: ${typeOf(name as keyof Arguments, mutation)}`);
      variables[`${name}${index}`] = value;
      return `${name}: $${name}${index}`;
    });
    const result = many
      ? { count: true as const, ...(verb !== 'delete' && { items: selection }) }
      : selection;
    return `${aliasAt(index)}: ${fieldOf(mutation)}(${given.join(', ')}) ${fields(result)}`;
  });
  const head = usesVariables ? `mutation(${declarations.join(', ')})` : 'mutation';
  return { query: `${head} { ${calls.join(' ')} }`, variables };
}
