import type { DocumentNode, GraphQLSchema, OperationDefinitionNode } from 'graphql';
import { getComplexity, type ComplexityEstimator } from 'graphql-query-complexity';
import type { Limits } from '../limits';
import { fieldCost } from '../query/cost';

/** How many values an operation could return if every page were full. */
export function priceOperation(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
  limits: Limits,
): number {
  const estimate: ComplexityEstimator = ({ args, childComplexity }) => {
    if (!('top' in args)) return fieldCost(childComplexity);
    // A `top` beyond its own limit gets that limit's message when the field is planned.
    return fieldCost(childComplexity, Math.min(Number(args.top ?? limits.defaultTop), limits.maxTop));
  };
  const operationName = operation.name?.value;
  return getComplexity({
    schema,
    query: document,
    operationName,
    variables,
    estimators: [estimate],
    maxQueryNodes: 2 * limits.fields,
  });
}
