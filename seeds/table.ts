import type { EntityClass, EntityData } from '@mikro-orm/core';

/** Rows to insert, after those of every table that they refer to. */
export interface Table {
  /** An entity, or the name of a link table. */
  readonly entity: EntityClass<object> | string;
  readonly rows: readonly object[];
}

/** Checks the rows against the entity. Each has its id, so that others can refer to it. */
export function table<Entity extends { id: number }>(
  entity: EntityClass<Entity>,
  rows: readonly Row<Entity>[],
): Table {
  return { entity, rows };
}

export type Row<Entity> = EntityData<Entity> & { id: number };

/** Makes `count` items, giving each its number, from 1. */
export function numbered<Item>(count: number, make: (id: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index + 1));
}
