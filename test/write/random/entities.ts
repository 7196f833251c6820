import { EntitySchema } from '@mikro-orm/core';
import { Max, Min } from 'class-validator';
import { resource, type ResourceDefinition } from '../../../src';
import {
  DECIMAL,
  listsOf,
  membersOf,
  parentsOf,
  TABLE_NAMES,
  TABLES,
  TEXT_LENGTH,
  type Column,
  type List,
  type Policy,
  type Rights,
  type TableName,
} from './world';

export type Entities = Record<TableName, EntitySchema>;

function columnProperty({ type, nullable = false, default: initial }: Column): object {
  const size = { string: { length: TEXT_LENGTH }, decimal: DECIMAL }[type as string];
  return { type, nullable, ...size, ...(initial !== undefined && { default: initial }) };
}

function listProperty({ table, target, inverse, parent }: List): object {
  if (parent) return { kind: '1:m', entity: target, mappedBy: inverse };
  const side = table === 'Project' ? { owner: true, inversedBy: inverse } : { mappedBy: inverse };
  return { kind: 'm:n', entity: target, ...side };
}

function entityOf(table: TableName, hook: (() => void) | undefined): EntitySchema {
  const { columns, uniques, versioned, knownBy } = TABLES[table];
  const type = { [table]: class {} }[table]!;
  for (const [name, { range }] of Object.entries(columns)) {
    if (range) for (const decorate of [Min(range[0]), Max(range[1])]) decorate(type.prototype, name);
  }
  return new EntitySchema({
    class: type,
    properties: Object.fromEntries([
      ['id', { type: 'integer', primary: true, autoincrement: knownBy !== undefined }],
      ...(versioned ? [['version', { type: 'integer', version: true }]] : []),
      ...Object.entries(columns).map(([name, column]) => [name, columnProperty(column)]),
      ...parentsOf(table).map(({ name, target, inverse, nullable, onDelete }) => [
        name,
        { kind: 'm:1', entity: target, inversedBy: inverse, nullable, deleteRule: onDelete },
      ]),
      ...listsOf(table).map((list) => [list.name, listProperty(list)]),
    ]),
    uniques: uniques.filter(([first]) => first !== 'id').map((names) => ({ properties: [...names] })),
    ...(hook && { hooks: { afterCreate: [hook], afterUpdate: [hook], afterDelete: [hook] } }),
  } as never);
}

/** The entities in `hooked` get hooks that only report, and so are stored by the unit of work. */
export function makeEntities(hooked: readonly TableName[], onHook: (table: TableName) => void): Entities {
  return Object.fromEntries(
    TABLE_NAMES.map((table) => [
      table,
      entityOf(table, hooked.includes(table) ? () => onHook(table) : undefined),
    ]),
  ) as Entities;
}

export function makeResources(entities: Entities, policy: Policy): ResourceDefinition[] {
  const everyone = Object.values(policy);
  /** A rule that allows everyone everything is given as `true`, which the schema can rely on. */
  const ruleOf = (verdict: (rights: Rights) => unknown): unknown =>
    everyone.every((rights) => verdict(rights) === true) ||
    ((user: { id: number } | null) => verdict(everyone.find(({ id }) => id === (user?.id ?? null))!));

  return TABLE_NAMES.map((table) => {
    const { columns } = TABLES[table];
    const optionsOf = (name: string): object => {
      const write = ruleOf(({ unwritable }) => !unwritable.includes(`${table}.${name}`));
      const read = ruleOf(({ unreadable }) => !unreadable.includes(`${table}.${name}`));
      if (columns[name]?.writeOnly) return { read: false, write };
      return {
        ...(write !== true && { write }),
        ...(read !== true && { read }),
        ...(name === 'ownerId' && { default: (user: { id: number } | null) => user?.id }),
      };
    };
    return resource(entities[table], {
      access: Object.fromEntries(
        ['read', 'create', 'update', 'delete'].map((action) => [
          action,
          ruleOf(({ rows }) => rows[table][action]),
        ]),
      ),
      fields: Object.fromEntries(membersOf(table).map((name) => [name, optionsOf(name)])),
    } as never);
  });
}
