import {
  GraphQLEnumType,
  GraphQLInputObjectType,
  type GraphQLInputFieldConfigMap,
  type GraphQLInputType,
} from 'graphql';
import type { Member, Shape } from '../model/model';
import { isComparable } from '../model/scalar-type';
import type { TypeRegistry } from './type-registry';

export function directionType(types: TypeRegistry): GraphQLEnumType {
  return types.once(
    directionType,
    'Sort',
    'Direction',
    (name) =>
      new GraphQLEnumType({
        name,
        description: 'The direction of one key of an order.',
        values: {
          ASC: { description: 'Smallest first, after nulls.' },
          DESC: { description: 'Largest first, with nulls last.' },
        },
      }),
  );
}

function collectionOrderType(types: TypeRegistry): GraphQLInputObjectType {
  return types.once(
    collectionOrderType,
    'Collection',
    'Order',
    (name) =>
      new GraphQLInputObjectType({
        name,
        description: 'Orders by a related collection.',
        fields: { count: { type: directionType(types), description: 'By its number of rows.' } },
      }),
  );
}

/** GraphQL has no type without fields, so a shape of nothing but JSON and binary values has no order. */
export function hasOrder(shape: Shape): boolean {
  return [...shape.members.values()].some((member) => member.kind === 'field' && isComparable(member.type));
}

function memberOrderType(types: TypeRegistry, member: Member): GraphQLInputType | undefined {
  if (member.kind === 'field') return isComparable(member.type) ? directionType(types) : undefined;
  if (member.kind === 'relation' && member.many) return collectionOrderType(types);
  const shape = member.kind === 'embedded' ? member.shape : member.target;
  return hasOrder(shape) ? orderType(types, shape) : undefined;
}

export function orderType(types: TypeRegistry, shape: Shape): GraphQLInputObjectType {
  return types.once(
    shape,
    shape.name,
    'Order',
    (name) =>
      new GraphQLInputObjectType({
        name,
        description: `One key to order ${shape.name} by. Set exactly one field.`,
        fields: () => {
          const fields: GraphQLInputFieldConfigMap = {};
          for (const member of shape.members.values()) {
            const type = memberOrderType(types, member);
            if (type) fields[member.name] = { type, description: member.description };
          }
          return fields;
        },
      }),
  );
}
