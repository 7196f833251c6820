import { Kind, type GraphQLError, type GraphQLFormattedError } from 'graphql';

/** graphql-js repeats a bad variable in full in each message about it. */
const MAX_MESSAGE = 2000;

/** The codes that Apollo Server gives to what graphql-js refuses before it executes. */
function usualCode({ path, nodes, message }: GraphQLError): string {
  if (path) return 'INTERNAL_SERVER_ERROR';
  if (!nodes)
    return message.includes('processing variables') ? 'BAD_USER_INPUT' : 'OPERATION_RESOLUTION_FAILURE';
  return nodes[0]?.kind === Kind.OPERATION_DEFINITION ? 'GRAPHQL_VALIDATION_FAILED' : 'BAD_USER_INPUT';
}

export function shorten(message: string): string {
  if (message.length <= MAX_MESSAGE) return message;
  return `${message.slice(0, MAX_MESSAGE / 2)}…${message.slice(-MAX_MESSAGE / 2)}`;
}

/** An error as it is sent, always with a code. */
export function formatError(error: GraphQLError, code = usualCode(error)): GraphQLFormattedError {
  return { ...error.toJSON(), message: shorten(error.message), extensions: { code, ...error.extensions } };
}
