import {
  isEnumType,
  isInputObjectType,
  isIntrospectionType,
  isObjectType,
  validateSchema,
  type GraphQLSchema,
} from 'graphql';
import { openFixture } from '../query/support/fixture';
import { randomWorld } from '../query/support/world';
import { openDemoApi } from '../support/api';

/** Every type, field, argument and enum value, with its description. */
function partsOf(schema: GraphQLSchema): [name: string, description: string | null | undefined][] {
  return Object.values(schema.getTypeMap())
    .filter((type) => !isIntrospectionType(type))
    .flatMap((type) => {
      const fields = isObjectType(type) || isInputObjectType(type) ? Object.values(type.getFields()) : [];
      const parts = [
        type,
        ...(isEnumType(type) ? type.getValues() : []),
        ...fields,
        ...fields.flatMap(({ args = [] }) => args),
      ];
      return parts.map(({ name, description }) => [`${type.name}.${name}`, description]);
    });
}

it.each([
  ['entities without comments', () => openFixture(randomWorld(1))],
  ['the bundled apps', () => openDemoApi()],
])('the schema of %s is valid and describes all its parts', async (_, open) => {
  const api = await open();
  await api.close();
  const parts = partsOf(api.schema);
  expect(validateSchema(api.schema)).toEqual([]);
  expect(parts.length).toBeGreaterThan(500);
  expect(parts.filter(([, description]) => !description?.trim()).map(([name]) => name)).toEqual([]);
});
