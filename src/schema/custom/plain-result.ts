import {
  getNamedType,
  isAbstractType,
  isEnumType,
  isLeafType,
  isNonNullType,
  isRequiredArgument,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Session } from '../../engine/session';
import { ApiError } from '../../errors';
import { limitExceeded } from '../../limits';
import { flush } from '../../operations/transactions';
import { prepareCall, type Call } from './calls';
import { keyOf, mapLeaves } from './results';
import type { ServedTypes, SourceField } from './served-types';
import type { Source } from './type-graphql';

type Path = GraphQLResolveInfo['path'];

/** The fields that have a value without a GraphQL selection to give arguments or choose a type. */
export function plainFields(type: GraphQLObjectType): SourceField[] {
  return Object.values(type.getFields()).filter(
    (field) => !field.args.some(isRequiredArgument) && !isAbstractType(getNamedType(field.type)),
  );
}

function isRefusal(error: unknown): boolean {
  return error instanceof ApiError && (error.code === 'FORBIDDEN' || error.code === 'UNAUTHENTICATED');
}

/** A resolver's whole result as `ValueType` describes it, for a protocol that has no GraphQL selection. */
export class PlainResult {
  constructor(
    private readonly source: Source,
    private readonly served: ServedTypes,
    private readonly session: Session,
  ) {}

  async of(
    parentType: GraphQLObjectType,
    field: SourceField,
    call: Call,
    root?: unknown,
    above: readonly Path[] = [],
  ): Promise<unknown> {
    const { name: fieldName, type: returnType } = field;
    const path = { prev: above.at(-1), key: fieldName, typename: parentType.name };
    const { schema } = this.source;
    const place = { fieldName, returnType, parentType, path, schema };
    const info = { ...place, fieldNodes: [], fragments: {}, variableValues: {} };
    const value: unknown = await call(root, info as unknown as GraphQLResolveInfo);
    if (value == null && isNonNullType(returnType))
      throw new TypeError(`Cannot return null for non-nullable field ${parentType.name}.${fieldName}.`);
    const resource = this.served.resourceOf(returnType);
    if (resource) await flush(this.session);
    const named = getNamedType(returnType);
    return mapLeaves(returnType, value, (each) => {
      if (resource) return keyOf(resource, each);
      if (!isLeafType(named)) return this.object(named as GraphQLObjectType, each, [...above, path]);
      return (isEnumType(named) ? named : this.served.of(named)).serialize(each);
    });
  }

  /** Properties that the caller may not read are left out. */
  private async object(type: GraphQLObjectType, root: unknown, above: readonly Path[]): Promise<object> {
    const { session } = this;
    const { limits } = session.engine;
    if (above.length > limits.depth)
      throw limitExceeded(limits, 'depth', 'The result is nested too deeply', 'Select it through GraphQL.');
    const entries = plainFields(type).map(async (field): Promise<[string, unknown][]> => {
      try {
        const call = await prepareCall(this.source, session, field, {});
        return [[field.name, await this.of(type, field, call, root, above)]];
      } catch (error) {
        if (isRefusal(error)) return [];
        throw error;
      }
    });
    return Object.fromEntries((await Promise.all(entries)).flat());
  }
}
