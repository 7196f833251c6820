import type { GraphQLFieldResolver } from 'graphql';
import { firstFree, inWords } from '../model/names';
import { collectionArguments, keyArguments } from './collection-arguments';
import { groupArguments, groupType } from './group-types';
import { objectType, pageType } from './object-types';
import { hasOrder } from './order-types';
import { generated } from './roles';
import { listOf, nonNull, type FieldConfigs, type TypeRegistry } from './type-registry';

/** `InvoiceLine` gives `invoiceLine`, and `APIKey` gives `apiKey`. */
function fieldNameOf(typeName: string): string {
  return typeName.replace(/^[A-Z](?:[A-Z]*(?![a-z]))?/, (capitals) => capitals.toLowerCase());
}

/** The generated root fields: `employees`, `employee` and `employeeGroups` for each readable resource. */
export function queryFields(
  types: TypeRegistry,
  resolve: GraphQLFieldResolver<unknown, unknown>,
): FieldConfigs {
  const fields: FieldConfigs = {};
  const free = (name: string): string =>
    firstFree([fieldNameOf(name)], (candidate) => Object.hasOwn(fields, candidate));
  const resources = types.model.resources.filter(({ rules }) => rules.read !== false);
  for (const resource of resources) {
    const { name, pluralName, description } = resource;
    fields[free(pluralName)] = generated(
      { kind: 'collection', resource },
      {
        type: nonNull(pageType(types, resource)),
        description: `A page of ${inWords(pluralName)}.\n\n${description}`,
        args: collectionArguments(types, resource),
        resolve,
      },
    );
    if (resource.key.length === 0) continue;
    fields[free(name)] = generated(
      { kind: 'byKey', resource },
      {
        type: objectType(types, resource),
        description: `The ${inWords(name)} with this key, or null if there is none.`,
        args: keyArguments(types, resource),
        resolve,
      },
    );
  }
  // After the rest, so that a resource `EmployeeGroup` keeps `employeeGroups`.
  for (const resource of resources.filter(hasOrder)) {
    fields[free(`${resource.name}Groups`)] = generated(
      { kind: 'groups', resource },
      {
        type: nonNull(listOf(groupType(types, resource))),
        description: `Groups ${inWords(resource.pluralName)} by whatever is selected under \`key\`.`,
        args: groupArguments(types, resource),
        resolve,
      },
    );
  }
  return fields;
}
