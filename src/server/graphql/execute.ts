import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import {
  GraphQLError,
  locatedError,
  print,
  validate,
  type DocumentNode,
  type FormattedExecutionResult,
} from 'graphql';
import { Session } from '../../engine/session';
import type { Caller } from '../../model/filter';
import { parseWithinLimits } from '../../schema/document-limits';
import type { Core } from '../core';
import { maskError } from '../mask';
import { documentCache } from './documents';
import { formatError } from './format-error';

/**
 * Runs an operation in this process as `user`, under the same rules and limits as over HTTP. It resolves to
 * what a client would receive, errors included. A typed document gives the variables and the data their types.
 */
export type Execute<User = Caller> = <Data = Record<string, unknown>, Variables = Record<string, unknown>>(
  document: string | TypedDocumentNode<Data, Variables>,
  variables?: NoInfer<Variables>,
  user?: User | null,
) => Promise<FormattedExecutionResult<Data>>;

export function createExecute({ engine, schema, executor }: Core): Execute<unknown> {
  const documents = documentCache();
  const texts = new WeakMap<DocumentNode, string>();

  function textOf(document: DocumentNode): string {
    const text = texts.get(document) ?? print(document);
    texts.set(document, text);
    return text;
  }

  async function execute(
    source: string | DocumentNode,
    variables: unknown,
    user: unknown = null,
  ): Promise<FormattedExecutionResult> {
    const format = (error: GraphQLError, code?: string): ReturnType<typeof formatError> =>
      formatError(maskError(engine, error, user), code);
    const text = typeof source === 'string' ? source : textOf(source);
    let document = documents.get(text);
    if (!document) {
      try {
        document = parseWithinLimits(text, engine.limits);
      } catch (error) {
        const located = error instanceof GraphQLError ? error : locatedError(error, undefined);
        return { errors: [format(located, 'GRAPHQL_PARSE_FAILED')] };
      }
      const invalid = validate(schema, document);
      if (invalid.length > 0)
        return { errors: invalid.map((error) => format(error, 'GRAPHQL_VALIDATION_FAILED')) };
      documents.set(text, document);
    }
    // The caller may just have written through its own ORM, which no replica need have seen.
    const session = new Session(engine, user, { notBefore: 'primary' });
    const result = await executor.run({ document, variables: variables as Record<string, unknown> }, session);
    const json =
      'dataJson' in result ? result.dataJson : result.data !== undefined && JSON.stringify(result.data);
    return {
      ...(result.errors && { errors: result.errors.map((error) => format(error)) }),
      ...(json && { data: JSON.parse(json) as FormattedExecutionResult['data'] }),
    };
  }

  return execute as Execute<unknown>;
}
