import {
  isNonNullType,
  locatedError,
  type FieldNode,
  type GraphQLError,
  type GraphQLObjectType,
  type OperationDefinitionNode,
} from 'graphql';
import type { Session } from '../engine/session';
import type { RequestValues } from '../query/input';
import type { Statement } from '../sql/compile';
import { rootRead } from './read-request';
import { collectFields, type SelectionContext } from './selection';

interface CompiledField {
  readonly key: string;
  /** A statement, or the JSON of `__typename`. */
  readonly source: Statement | string;
  readonly nullable: boolean;
}

/** A query that touches only generated fields: its response is its statements' results, side by side. */
export type CompiledQuery = readonly CompiledField[];

/** A result whose `data` is JSON text that no JavaScript has walked. */
export interface CompiledResult {
  readonly dataJson: string;
  readonly errors?: readonly GraphQLError[];
}

/** Undefined if any selected field needs code to resolve it. */
export function compileQuery(
  context: SelectionContext,
  operation: OperationDefinitionNode,
  session: Session,
  values: RequestValues,
): CompiledQuery | undefined {
  const queryType = context.schema.getQueryType() as GraphQLObjectType;
  const fields: CompiledField[] = [];
  for (const selected of collectFields(context, queryType, [operation.selectionSet])) {
    const { key, name, field } = selected;
    const request = rootRead(selected);
    if (context.needsCode || (!request && name !== '__typename')) return undefined;
    const source = request
      ? session.prepare(request, values, context.assumptions)
      : JSON.stringify(queryType.name);
    fields.push({ key, source, nullable: !isNonNullType(field?.type) });
  }
  return fields;
}

export function sizeOfQuery(query: CompiledQuery | undefined): number {
  return (
    query?.reduce((size, { source }) => size + (typeof source === 'string' ? 0 : source.text.length), 0) ?? 0
  );
}

/** Errors are handled as in the GraphQL specification's 6.4.4. `nodesOf` finds where a root field is written. */
export async function runCompiled(
  query: CompiledQuery,
  session: Session,
  values: RequestValues,
  nodesOf: (key: string) => readonly FieldNode[] | undefined,
): Promise<CompiledResult> {
  let errors: GraphQLError[] | undefined;
  let json = '';
  for (const { key, source, nullable } of query) {
    let value = 'null';
    try {
      value = typeof source === 'string' ? source : await session.run(source, values);
    } catch (error) {
      (errors ??= []).push(locatedError(error, nodesOf(key), [key]));
      if (!nullable) return { dataJson: 'null', errors };
    }
    json += `${json === '' ? '' : ','}"${key}":${value}`;
  }
  return { dataJson: `{${json}}`, errors };
}
