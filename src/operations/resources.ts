import type { EntityClass, EntitySchema } from '@mikro-orm/core';
import type { Engine } from '../engine/engine';
import { buildModel } from '../model/build-model';
import type { Model, Resource } from '../model/model';
import { resource } from '../model/resource-options';

/** How code names an entity: by its class or its schema. */
export type EntityType<Entity extends object = object> = EntityClass<Entity> | EntitySchema<Entity>;

export function exposedResource(model: Model, entity: object): Resource | undefined {
  return model.resources.find(({ definedBy }) => definedBy?.includes(entity));
}

function hiddenResource({ orm }: Engine, entity: EntityType): Resource {
  return buildModel(orm, [resource(entity, { access: { read: false } })]).resources[0] as Resource;
}

const resourcesByEngine = new WeakMap<Engine, Map<object, Resource>>();

/** The resource of any entity of the ORM. For one that is not exposed, its rules allow nothing. */
export function resourceOf(engine: Engine, entity: EntityType): Resource {
  let resources = resourcesByEngine.get(engine);
  if (!resources) resourcesByEngine.set(engine, (resources = new Map<object, Resource>()));
  let found = resources.get(entity);
  if (!found) {
    found = exposedResource(engine.model, entity) ?? hiddenResource(engine, entity);
    resources.set(entity, found);
  }
  return found;
}
