import { GraphQLInt, GraphQLString, type GraphQLFieldConfigArgumentMap } from 'graphql';
import type { Resource } from '../model/model';
import { filterType } from './filter-types';
import { hasOrder, orderType } from './order-types';
import { listOf, nonNull, type TypeRegistry } from './type-registry';

/** The arguments that choose rows. */
export function conditionArguments(types: TypeRegistry, resource: Resource): GraphQLFieldConfigArgumentMap {
  const searched = resource.searchFields.map(({ name }) => `\`${name}\``).join(', ');
  return {
    filter: { type: filterType(types, resource), description: 'Keeps the rows that match.' },
    search: {
      type: GraphQLString,
      description: searched
        ? `Words that must each occur, in any letter case, in one of: ${searched}.`
        : `Words to look for. ${resource.name} has no fields to search, so any word is refused.`,
    },
  };
}

export function cutArguments({ limits }: TypeRegistry, things: string): GraphQLFieldConfigArgumentMap {
  return {
    top: {
      type: GraphQLInt,
      defaultValue: limits.defaultTop,
      description: `The most ${things} to return, from 0 to ${String(limits.maxTop)}.`,
    },
    skip: { type: GraphQLInt, description: `How many ${things} to pass over first.` },
  };
}

export function collectionArguments(types: TypeRegistry, resource: Resource): GraphQLFieldConfigArgumentMap {
  const description = 'Keys to order by, the first deciding first. The primary key is always the last.';
  return {
    ...conditionArguments(types, resource),
    ...(hasOrder(resource) ? { orderBy: { type: listOf(orderType(types, resource)), description } } : {}),
    ...cutArguments(types, 'rows'),
    after: {
      type: GraphQLString,
      description: 'Continues from the `endCursor` of a page with the same order.',
    },
  };
}

/** One argument for each field of the primary key. */
export function keyArguments(types: TypeRegistry, resource: Resource): GraphQLFieldConfigArgumentMap {
  return Object.fromEntries(
    resource.key.map(({ name, type, description }) => [
      name,
      { type: nonNull(types.scalar(type)), description },
    ]),
  );
}
