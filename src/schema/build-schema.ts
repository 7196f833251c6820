import { assertValidSchema, GraphQLObjectType, GraphQLSchema } from 'graphql';
import type { Engine } from '../engine/engine';
import { ConfigurationError } from '../errors';
import { sessionOf } from './context';
import { queryFields } from './query-fields';
import { Reader } from './reader';
import { TypeRegistry } from './type-registry';

/** The executable schema of an engine's model. */
export function buildSchema(engine: Engine): GraphQLSchema {
  const types = new TypeRegistry(engine.model, engine.limits);
  const reader = new Reader(engine);
  const query = new GraphQLObjectType({
    name: 'Query',
    description: 'Reads. Each generated field is one SQL statement, however deep its selection.',
    fields: queryFields(types, (_source, _args, context, info) =>
      reader.root(sessionOf(engine, context, info), info),
    ),
  });
  try {
    const schema = new GraphQLSchema({ query });
    assertValidSchema(schema);
    return schema;
  } catch (cause) {
    throw new ConfigurationError(`The GraphQL schema is not valid: ${(cause as Error).message}`, { cause });
  }
}
