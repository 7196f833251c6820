import { EntitySchema } from '@mikro-orm/core';
import { resource } from '../../../src';

export const id = { type: 'integer', primary: true } as const;
/** A key that the caller chooses. */
export const chosenId = { ...id, autoincrement: false } as const;
export const version = { type: 'integer', version: true } as const;
export const text = { type: 'text' } as const;

export const optional = (type: string, more: object = {}) => ({ type, nullable: true, ...more });

export const OPEN = { read: true, write: true } as const;

/** An entity with a class of its own, by which `context` can be told of it. */
export function entity(name: string, properties: object, more: object = {}): EntitySchema {
  return new EntitySchema({ class: { [name]: class {} }[name], properties, ...more });
}

/** The part of a set-up that lets anyone do anything with these entities. */
export function openToAll(...entities: EntitySchema[]) {
  return { entities, resources: entities.map((each) => resource(each, { access: OPEN })) };
}
