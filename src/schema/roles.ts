import type { GraphQLField, GraphQLFieldConfig, GraphQLFieldResolver } from 'graphql';
import type { Embedded, Field, Relation, Resource } from '../model/model';

export type Aggregate = 'sum' | 'avg' | 'min' | 'max';

/** What a field stands for in a read. A selection becomes a request by these, not by names. */
export type Role =
  /** Root fields. */
  | { readonly kind: 'collection' | 'byKey' | 'groups'; readonly resource: Resource }
  | { readonly kind: 'member'; readonly member: Field | Relation | Embedded }
  | { readonly kind: 'items' | 'totalCount' | 'hasNextPage' | 'endCursor' | 'aggregate' }
  /** Fields of a group or of a page's aggregate. */
  | { readonly kind: 'key' | 'count' | Aggregate }
  /** Resolved in code, from the named fields of its row. See `PRIVATE_ROW`. */
  | { readonly kind: 'code'; readonly needs: readonly string[] };

/** The property under which a row holds what its `code` fields need. No alias can be spelt this way. */
export const PRIVATE_ROW = '$row';

export function roleOf(field: GraphQLField<unknown, unknown>): Role | undefined {
  return field.extensions.querylane as Role | undefined;
}

/** The database has built the object already, with each value under its alias. */
const fromResult: GraphQLFieldResolver<unknown, unknown> = (source, _args, _context, { path }) =>
  (source as Record<string, unknown>)[path.key];

/** A field that the statement of its root field answers. */
export function generated(
  role: Role,
  config: GraphQLFieldConfig<unknown, unknown>,
): GraphQLFieldConfig<unknown, unknown> {
  return { resolve: fromResult, ...config, extensions: { querylane: role } };
}
