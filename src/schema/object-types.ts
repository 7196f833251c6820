import {
  GraphQLBoolean,
  GraphQLInt,
  GraphQLObjectType,
  GraphQLString,
  type GraphQLFieldConfig,
  type GraphQLOutputType,
} from 'graphql';
import { mayBeMissing, type Member, type Resource, type Shape } from '../model/model';
import { aggregateFields } from './aggregate-types';
import { collectionArguments } from './collection-arguments';
import { generated } from './roles';
import { listOf, nonNull, type FieldConfigs, type TypeRegistry } from './type-registry';

function memberType(types: TypeRegistry, member: Member): GraphQLOutputType {
  if (member.kind === 'relation') {
    if (member.many) return nonNull(pageType(types, member.target));
    const target = objectType(types, member.target);
    return mayBeMissing(member) ? target : nonNull(target);
  }
  const type = member.kind === 'field' ? types.scalar(member.type) : objectType(types, member.shape);
  return member.nullable ? type : nonNull(type);
}

function memberField(types: TypeRegistry, member: Member): GraphQLFieldConfig<unknown, unknown> {
  const args =
    member.kind === 'relation' && member.many ? collectionArguments(types, member.target) : undefined;
  return generated(
    { kind: 'member', member },
    { type: memberType(types, member), description: member.description, args },
  );
}

/** The type of a resource's rows, or of an embedded value. */
export function objectType(types: TypeRegistry, shape: Shape | Resource): GraphQLObjectType {
  return types.once(
    shape,
    shape.name,
    '',
    (name) =>
      new GraphQLObjectType({
        name,
        description: 'description' in shape ? shape.description : `The fields of an embedded ${shape.name}.`,
        fields: (): FieldConfigs => ({
          ...Object.fromEntries(
            [...shape.members.values()].map((member) => [member.name, memberField(types, member)]),
          ),
          ...('table' in shape ? types.codeFields.get(shape) : undefined),
        }),
      }),
  );
}

function summaryType(types: TypeRegistry, resource: Resource): GraphQLObjectType {
  const description = `Aggregates over rows of ${resource.name}.`;
  return types.once(
    resource,
    resource.name,
    'Aggregate',
    (name) => new GraphQLObjectType({ name, description, fields: () => aggregateFields(types, resource) }),
  );
}

export function pageType(types: TypeRegistry, resource: Resource): GraphQLObjectType {
  const fields = (): FieldConfigs => ({
    items: generated(
      { kind: 'items' },
      { type: nonNull(listOf(objectType(types, resource))), description: 'The rows of this page.' },
    ),
    totalCount: generated(
      { kind: 'totalCount' },
      { type: nonNull(GraphQLInt), description: 'How many rows match `filter` and `search`, on all pages.' },
    ),
    hasNextPage: generated(
      { kind: 'hasNextPage' },
      { type: nonNull(GraphQLBoolean), description: 'Whether more rows follow this page.' },
    ),
    endCursor: generated(
      { kind: 'endCursor' },
      {
        type: GraphQLString,
        description: 'Pass it as `after` for the next page. Null if this page is empty.',
      },
    ),
    aggregate: generated(
      { kind: 'aggregate' },
      { type: nonNull(summaryType(types, resource)), description: 'Aggregates over the rows of all pages.' },
    ),
  });
  const description = `A page of ${resource.name}. Only what is selected is computed.`;
  return types.once(
    resource,
    resource.name,
    'Page',
    (name) => new GraphQLObjectType({ name, description, fields }),
  );
}
