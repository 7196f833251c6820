import {
  GraphQLInputObjectType,
  GraphQLInt,
  GraphQLObjectType,
  type GraphQLInputFieldConfigMap,
  type GraphQLInputType,
} from 'graphql';
import { fieldsOf, type Field, type Resource } from '../model/model';
import type { ScalarType } from '../model/scalar-type';
import { aggregateType } from '../query/grouping';
import { generated, type Aggregate } from './roles';
import { nonNull, type FieldConfigs, type TypeRegistry } from './type-registry';

const AGGREGATES: Record<Aggregate, { readonly part: string; readonly description: string }> = {
  sum: { part: 'Sums', description: 'Sums' },
  avg: { part: 'Averages', description: 'Averages' },
  min: { part: 'Extremes', description: 'Smallest values' },
  max: { part: 'Extremes', description: 'Largest values' },
};

export const AGGREGATE_NAMES = Object.keys(AGGREGATES) as readonly Aggregate[];

interface Aggregated {
  readonly aggregate: Aggregate;
  readonly part: string;
  readonly description: string;
  readonly fields: readonly { readonly field: Field; readonly type: ScalarType }[];
}

/** The aggregates that apply to at least one of a resource's fields. */
function aggregatesOf(resource: Resource): Aggregated[] {
  return AGGREGATE_NAMES.flatMap((aggregate) => {
    const fields = fieldsOf(resource).flatMap((field) => {
      const type = aggregateType(aggregate, field.type);
      return type ? [{ field, type }] : [];
    });
    return fields.length > 0 ? [{ aggregate, ...AGGREGATES[aggregate], fields }] : [];
  });
}

/** `count`, `sum`, `avg`, `min` and `max`, as a group and a page's aggregate have them. */
export function aggregateFields(types: TypeRegistry, resource: Resource): FieldConfigs {
  const configs: FieldConfigs = {
    count: generated({ kind: 'count' }, { type: nonNull(GraphQLInt), description: 'The number of rows.' }),
  };
  for (const { aggregate, part, description, fields } of aggregatesOf(resource)) {
    const values = fields.map(({ field, type }) => {
      const config = { type: types.scalar(type), description: field.description };
      return [field.name, generated({ kind: 'member', member: field }, config)] as const;
    });
    const type = types.once(
      resource,
      resource.name,
      part,
      (name) =>
        new GraphQLObjectType({
          name,
          description: `${part} of the fields of ${resource.name}. Each is null where no row has a value.`,
          fields: Object.fromEntries(values),
        }),
    );
    configs[aggregate] = generated(
      { kind: aggregate },
      { type: nonNull(type), description: `${description}, field by field.` },
    );
  }
  return configs;
}

/** `sum`, `avg`, `min` and `max` for an input that filters or orders groups. */
export function aggregateInputs(
  types: TypeRegistry,
  resource: Resource,
  purpose: 'Filter' | 'Order',
  typeOf: (type: ScalarType) => GraphQLInputType,
): GraphQLInputFieldConfigMap {
  const configs: GraphQLInputFieldConfigMap = {};
  for (const { aggregate, part, description, fields } of aggregatesOf(resource)) {
    const values = fields.map(
      ({ field, type }) => [field.name, { type: typeOf(type), description: field.description }] as const,
    );
    const type = types.once(
      resource,
      resource.name,
      part + purpose,
      (name) =>
        new GraphQLInputObjectType({
          name,
          description: `${purpose}s groups of ${resource.name} by their ${part.toLowerCase()}.`,
          fields: Object.fromEntries(values),
        }),
    );
    configs[aggregate] = { type, description: `${description} in the group.` };
  }
  return configs;
}
