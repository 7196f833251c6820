import { GraphQLError, isIntrospectionType, isObjectType, type GraphQLSchema } from 'graphql';
import type { Engine } from '../engine/engine';
import { toApiError } from '../engine/to-api-error';
import { ApiError } from '../errors';
import { sessionOf } from '../schema/context';

/** An error of an execution, fit to be sent. A `GraphQLError` that a resolver throws is meant for the caller. */
export function maskError(engine: Engine, error: GraphQLError, user: unknown): GraphQLError {
  const { originalError: cause, nodes, path } = error;
  if (!cause || cause instanceof ApiError || cause instanceof GraphQLError) return error;
  const originalError = toApiError(engine, cause, user);
  return new GraphQLError(originalError.message, { nodes, path, originalError });
}

/** Masks at the resolvers themselves, so that it holds whichever server runs the schema. */
export function maskResolvers(engine: Engine, schema: GraphQLSchema): void {
  const types = Object.values(schema.getTypeMap()).filter(isObjectType);
  for (const type of types.filter((each) => !isIntrospectionType(each))) {
    for (const field of Object.values(type.getFields())) {
      const { resolve } = field;
      if (!resolve) continue;
      field.resolve = (source, args, context, info) => {
        const fail = (error: unknown): never => {
          if (error instanceof GraphQLError) throw error;
          throw toApiError(engine, error, sessionOf(engine, context, info).user);
        };
        try {
          const result = resolve(source, args, context, info);
          return result instanceof Promise ? result.catch(fail) : result;
        } catch (error) {
          return fail(error);
        }
      };
    }
  }
}
