import {
  GraphQLBoolean,
  GraphQLInputObjectType,
  GraphQLList,
  GraphQLString,
  type GraphQLInputFieldConfigMap,
} from 'graphql';
import type { Member, Resource, Shape } from '../model/model';
import { isComparable, type ScalarType } from '../model/scalar-type';
import { INT } from '../query/logic';
import { listOf, type TypeRegistry } from './type-registry';

const TEXT_OPERATORS: GraphQLInputFieldConfigMap = {
  contains: { type: GraphQLString, description: 'Contains this text. No character is a wildcard.' },
  startsWith: { type: GraphQLString, description: 'Starts with this text.' },
  endsWith: { type: GraphQLString, description: 'Ends with this text.' },
  ignoreCase: { type: GraphQLBoolean, description: 'Makes the other operators here ignore letter case.' },
};

export function scalarFilterType(types: TypeRegistry, scalarType: ScalarType): GraphQLInputObjectType {
  const type = types.scalar(scalarType);
  const isNull = { type: GraphQLBoolean, description: 'Is null if `true`; has a value if `false`.' };
  const comparisons = {
    eq: { type, description: 'Equals this. `null` means "is null".' },
    ne: { type, description: 'Differs from this. Null differs from every value.' },
    gt: { type, description: 'Is greater than this.' },
    ge: { type, description: 'Is greater than or equal to this.' },
    lt: { type, description: 'Is less than this.' },
    le: { type, description: 'Is less than or equal to this.' },
    in: { type: new GraphQLList(type), description: 'Equals one of these, which may include `null`.' },
    notIn: { type: new GraphQLList(type), description: 'Equals none of these.' },
  };
  return types.once(
    type,
    type.name,
    'Filter',
    (name) =>
      new GraphQLInputObjectType({
        name,
        description: `Conditions on a value of type ${type.name}. All that are given must hold.`,
        fields: {
          ...(isComparable(scalarType) ? comparisons : {}),
          isNull,
          ...(scalarType.kind === 'string' ? TEXT_OPERATORS : {}),
        },
      }),
  );
}

export function combinators(type: GraphQLInputObjectType): GraphQLInputFieldConfigMap {
  return {
    and: { type: listOf(type), description: 'All of these hold.' },
    or: { type: listOf(type), description: 'At least one of these holds. An empty list matches nothing.' },
    not: { type, description: 'This does not hold.' },
  };
}

function collectionFilterType(types: TypeRegistry, resource: Resource): GraphQLInputObjectType {
  return types.once(
    resource,
    resource.name,
    'CollectionFilter',
    (name) =>
      new GraphQLInputObjectType({
        name,
        description: `Conditions on a collection of ${resource.name}. All that are given must hold.`,
        fields: () => {
          const type = filterType(types, resource);
          return {
            any: { type, description: 'At least one row matches. `{}` asks for any row at all.' },
            all: { type, description: 'Every row matches, which an empty collection does.' },
            none: { type, description: 'No row matches. `{}` asks for an empty collection.' },
            count: { type: scalarFilterType(types, INT), description: 'The number of rows.' },
          };
        },
      }),
  );
}

function memberFilterType(types: TypeRegistry, member: Member): GraphQLInputObjectType {
  if (member.kind === 'field') return scalarFilterType(types, member.type);
  if (member.kind === 'embedded') return filterType(types, member.shape);
  return member.many ? collectionFilterType(types, member.target) : filterType(types, member.target);
}

export function filterType(types: TypeRegistry, shape: Shape): GraphQLInputObjectType {
  return types.once(shape, shape.name, 'Filter', (name) => {
    const type: GraphQLInputObjectType = new GraphQLInputObjectType({
      name,
      description: `Conditions on ${shape.name}. All that are given must hold.`,
      fields: () => {
        const fields: GraphQLInputFieldConfigMap = {};
        for (const member of shape.members.values()) {
          fields[member.name] = { type: memberFilterType(types, member), description: member.description };
        }
        const description =
          "An OData `$filter` expression, such as `year(createdAt) ge 2020 and contains(name, 'a')`.";
        const general = {
          ...combinators(type),
          ...('table' in shape ? { odata: { type: GraphQLString, description } } : {}),
        };
        // A member with a combinator's name wins, and members come first.
        return { ...fields, ...general, ...fields };
      },
    });
    return type;
  });
}
