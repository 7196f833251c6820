import { GraphQLObjectType } from 'graphql';
import type { Engine } from '../../engine/engine';
import type { FieldConfigs, TypeRegistry } from '../type-registry';
import { atomicFields } from './atomic';
import { generatedMutations } from './generated-fields';

/** The root type of mutations, if there are any. A `custom` field replaces the generated one of its name. */
export function mutationType(
  engine: Engine,
  types: TypeRegistry,
  custom: FieldConfigs = {},
): GraphQLObjectType | undefined {
  const fields = { ...generatedMutations(engine, types, new Set(Object.keys(custom))), ...custom };
  if (Object.keys(fields).length === 0) return undefined;
  return new GraphQLObjectType({
    name: 'Mutation',
    description:
      'Writes. All the fields of one operation are one transaction: if any fails, nothing is kept.',
    fields: atomicFields(engine, fields),
  });
}
