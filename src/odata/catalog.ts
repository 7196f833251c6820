import type { Model, Resource } from '../model/model';
import { firstFree, upperFirst } from '../model/names';
import type { CustomOperation } from '../operations/operation';

/** What a URL can start with, by its name in OData. */
export interface Catalog {
  readonly resources: ReadonlyMap<string, Resource>;
  readonly operations: ReadonlyMap<string, CustomOperation>;
}

/** Types, sets and operations share one namespace, so an operation whose name is taken gets its kind appended. */
export function catalogOf(model: Model, operations: readonly CustomOperation[]): Catalog {
  const taken = new Set(model.resources.flatMap(({ name, pluralName }) => [name, pluralName]));
  for (const { result } of operations) if (result.type.kind === 'complex') taken.add(result.type.name);
  const named = operations.map((operation) => {
    const wanted = upperFirst(operation.name);
    const name = firstFree([wanted, wanted + upperFirst(operation.kind)], (candidate) =>
      taken.has(candidate),
    );
    taken.add(name);
    return [name, operation] as const;
  });
  return {
    resources: new Map(model.resources.map((resource) => [resource.pluralName, resource])),
    operations: new Map(named),
  };
}
