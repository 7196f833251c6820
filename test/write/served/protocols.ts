import type { Outcome } from './client';
import { REFLECTED, type Served, type Source } from './serve';

type Values = Record<string, unknown>;

/** The writes of one row that every protocol has. `type` is a name whose plural ends in a plain `s`. */
export interface Protocol {
  create(type: string, input: Values, user?: string): Promise<Outcome>;
  update(type: string, id: number, input: Values, user?: string): Promise<Outcome>;
  delete(type: string, id: number, user?: string): Promise<Outcome>;
}

/** A value as a GraphQL literal. */
export function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const fields = Object.entries(value).map(([name, inner]) => `${name}: ${literal(inner)}`);
  return `{ ${fields.join(', ')} }`;
}

/** The protocols that reach the source's rows, by name, for `describe.each`. */
export function protocolsOf(source: Source, api: Served): [string, Protocol][] {
  const entity = (type: string) => api.orm.getMetadata().get(type).class;
  const graphql: Protocol = {
    create: (type, input, user) => api.attempt(`create${type}(input: ${literal(input)}) { id }`, user),
    update: (type, id, input, user) =>
      api.attempt(`update${type}(id: ${id}, input: ${literal(input)}) { id }`, user),
    delete: (type, id, user) => api.attempt(`delete${type}(id: ${id}) { id }`, user),
  };
  const odata: Protocol = {
    create: (type, input, user) => api.odata('POST', `${type}s`, input, user),
    update: (type, id, input, user) => api.odata('PATCH', `${type}s(${id})`, input, user),
    delete: (type, id, user) => api.odata('DELETE', `${type}s(${id})`, undefined, user),
  };
  const context: Protocol = {
    create: (type, input, user) => api.inContext((it) => it.create(entity(type), input), user),
    update: (type, id, input, user) => api.inContext((it) => it.update(entity(type), { id }, input), user),
    delete: (type, id, user) => api.inContext((it) => it.delete(entity(type), { id }), user),
  };
  return Object.entries({ GraphQL: graphql, OData: odata, ...(source !== REFLECTED && { context }) });
}
