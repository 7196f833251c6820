import {
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLObjectType,
  type GraphQLFieldConfig,
  type GraphQLFieldConfigArgumentMap,
} from 'graphql';
import type { Member, Resource, Shape } from '../model/model';
import { isComparable } from '../model/scalar-type';
import { INT } from '../query/logic';
import { isDated } from '../query/operators';
import { aggregateFields, aggregateInputs } from './aggregate-types';
import { conditionArguments, cutArguments } from './collection-arguments';
import { combinators, scalarFilterType } from './filter-types';
import { directionType, hasOrder, orderType } from './order-types';
import { generated } from './roles';
import { listOf, nonNull, type FieldConfigs, type TypeRegistry } from './type-registry';

function dateUnitType(types: TypeRegistry): GraphQLEnumType {
  return types.once(
    dateUnitType,
    'Date',
    'Unit',
    (name) =>
      new GraphQLEnumType({
        name,
        description: 'A period to group dates by, in UTC. A group has the start of its period as its key.',
        values: {
          YEAR: { description: 'A calendar year.' },
          MONTH: { description: 'A calendar month.' },
          DAY: { description: 'A calendar day.' },
        },
      }),
  );
}

function keyField(types: TypeRegistry, member: Member): GraphQLFieldConfig<unknown, unknown> | undefined {
  const { description } = member;
  if (member.kind === 'field') {
    const by = { type: dateUnitType(types), description: 'Groups by the period that the value falls in.' };
    const config = {
      type: types.scalar(member.type),
      description,
      args: isDated(member.type) ? { by } : undefined,
    };
    return isComparable(member.type) ? config : undefined;
  }
  const shape = member.kind === 'embedded' ? member.shape : member.target;
  if (!hasOrder(shape) || (member.kind === 'relation' && member.many)) return undefined;
  return { type: nonNull(keyType(types, shape)), description };
}

function keyType(types: TypeRegistry, shape: Shape): GraphQLObjectType {
  const fields = (): FieldConfigs =>
    Object.fromEntries(
      [...shape.members.values()].flatMap((member) => {
        const config = keyField(types, member);
        return config ? [[member.name, generated({ kind: 'member', member }, config)]] : [];
      }),
    );
  const description = `The values of ${shape.name} to group by: whichever are selected here.`;
  return types.once(
    shape,
    shape.name,
    'GroupKey',
    (name) => new GraphQLObjectType({ name, description, fields }),
  );
}

export function groupType(types: TypeRegistry, resource: Resource): GraphQLObjectType {
  const fields = (): FieldConfigs => ({
    key: generated(
      { kind: 'key' },
      { type: nonNull(keyType(types, resource)), description: 'What the rows of this group share.' },
    ),
    ...aggregateFields(types, resource),
  });
  const description = `Rows of ${resource.name} that agree on all that is selected under \`key\`.`;
  return types.once(
    resource,
    resource.name,
    'Group',
    (name) => new GraphQLObjectType({ name, description, fields }),
  );
}

function havingType(types: TypeRegistry, resource: Resource): GraphQLInputObjectType {
  return types.once(resource, resource.name, 'GroupFilter', (name) => {
    const type: GraphQLInputObjectType = new GraphQLInputObjectType({
      name,
      description: `Conditions on a group of ${resource.name}. All that are given must hold.`,
      fields: () => ({
        count: { type: scalarFilterType(types, INT), description: 'The number of rows in the group.' },
        ...aggregateInputs(types, resource, 'Filter', (scalar) => scalarFilterType(types, scalar)),
        ...combinators(type),
      }),
    });
    return type;
  });
}

function groupOrderType(types: TypeRegistry, resource: Resource): GraphQLInputObjectType {
  return types.once(
    resource,
    resource.name,
    'GroupOrder',
    (name) =>
      new GraphQLInputObjectType({
        name,
        description: `One key to order groups of ${resource.name} by. Set exactly one field.`,
        fields: () => ({
          key: { type: orderType(types, resource), description: 'A value that is selected under `key`.' },
          count: { type: directionType(types), description: 'The number of rows in the group.' },
          ...aggregateInputs(types, resource, 'Order', () => directionType(types)),
        }),
      }),
  );
}

export function groupArguments(types: TypeRegistry, resource: Resource): GraphQLFieldConfigArgumentMap {
  return {
    ...conditionArguments(types, resource),
    having: { type: havingType(types, resource), description: 'Keeps the groups that match.' },
    orderBy: {
      type: listOf(groupOrderType(types, resource)),
      description: "Keys to order the groups by. The group's own key is always the last.",
    },
    ...cutArguments(types, 'groups'),
  };
}
