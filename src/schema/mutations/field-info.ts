import type { GraphQLField, GraphQLResolveInfo } from 'graphql';
import type { Limits } from '../../limits';
import { Assumptions } from '../../query/input';
import { Selected, type SelectionContext } from '../selection';

/** What graphql-js tells every resolver about the operation. */
export type OperationInfo = Pick<GraphQLResolveInfo, 'schema' | 'fragments' | 'operation' | 'variableValues'>;

/** For reading selections with the variables' plain values. */
export function selectionContextOf(
  { schema, fragments, variableValues }: OperationInfo,
  limits: Limits,
): SelectionContext {
  return {
    schema,
    fragments,
    variables: variableValues,
    assumptions: new Assumptions(),
    limits,
    needsCode: false,
  };
}

/** The field being resolved. */
export function selectedOf(info: GraphQLResolveInfo, limits: Limits): Selected {
  const nodes = info.fieldNodes as Selected['nodes'];
  return new Selected(selectionContextOf(info, limits), info.parentType, String(info.path.key), nodes);
}

/** What graphql-js would pass to the resolver of another field of the same operation. */
export function infoFor(
  info: GraphQLResolveInfo,
  { key, name, nodes, parentType, field }: Selected,
  parentPath: GraphQLResolveInfo['path'] | undefined,
): GraphQLResolveInfo {
  return {
    ...info,
    fieldName: name,
    fieldNodes: nodes,
    parentType,
    returnType: (field as GraphQLField<unknown, unknown>).type,
    path: { prev: parentPath, key, typename: parentType.name },
  };
}
