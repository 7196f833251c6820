import { assertValidSchema, GraphQLObjectType, GraphQLSchema } from 'graphql';
import type { Engine } from '../engine/engine';
import { ConfigurationError } from '../errors';
import type { CustomOperation } from '../operations/operation';
import { sessionOf } from './context';
import { CustomSchema } from './custom/custom-schema';
import type { ResolverOptions } from './custom/type-graphql';
import { mutationType } from './mutations/mutation-type';
import { queryFields } from './query-fields';
import { FieldReader } from './field-reader';
import { TypeRegistry } from './type-registry';

/** The executable schema of an engine's model and the app's resolvers, and those resolvers' operations. */
export function buildSchema(
  engine: Engine,
  options: ResolverOptions,
): { schema: GraphQLSchema; operations: CustomOperation[] } {
  const types = new TypeRegistry(engine.model, engine.limits);
  const reader = new FieldReader(engine);
  const custom = options.resolvers?.length ? new CustomSchema(engine, types, reader, options) : undefined;
  const reads = queryFields(types, (_source, _args, context, info) =>
    reader.root(sessionOf(engine, context, info), info),
  );
  const query = new GraphQLObjectType({
    name: 'Query',
    description: 'Reads. Each generated field is one SQL statement, however deep its selection.',
    fields: { ...reads, ...custom?.queries },
  });
  const mutation = mutationType(engine, types, custom?.mutations);
  let schema: GraphQLSchema;
  try {
    schema = new GraphQLSchema({ query, mutation, types: custom?.ownTypes });
    assertValidSchema(schema);
  } catch (cause) {
    throw new ConfigurationError(`The GraphQL schema is not valid: ${(cause as Error).message}`, { cause });
  }
  return { schema, operations: custom?.operations() ?? [] };
}
