import { ReferenceKind, type EntityMetadata, type EntityProperty, type MikroORM } from '@mikro-orm/core';
import { ConfigurationError } from '../errors';
import { describeResource } from './descriptions';
import type { Draft, Field, Member, Resource, Table } from './model';
import { pluralOf } from './names';
import type { ResourceDefinition } from './resource-options';

export type Options = ResourceDefinition['options'];

/** An entity on its way to being a resource. */
export interface EntityDraft {
  readonly orm: MikroORM;
  readonly meta: EntityMetadata;
  /** Absent for an entity that is not exposed, but that rules can reach. */
  readonly options: Options | undefined;
  readonly resource: Draft<Resource>;
  /** Every member so far, whether it will be exposed or hidden. */
  readonly members: Map<string, Draft<Member>>;
  readonly fieldByColumn: Map<string, Draft<Field>>;
}

export type Drafts = ReadonlyMap<string, EntityDraft>;

export function tableOf(orm: MikroORM, meta: EntityMetadata): Table {
  const own = meta.root.schema;
  const schema = own === undefined || own === '*' ? (orm.em.schema ?? orm.config.get('schema')) : own;
  return {
    name: meta.root.tableName || meta.className,
    ...(schema ? { schema } : {}),
    ...(typeof meta.expression === 'string' ? { definition: meta.expression } : {}),
  };
}

export function startDraft(orm: MikroORM, meta: EntityMetadata, options?: Options): EntityDraft {
  const name = options?.name ?? meta.className;
  const {
    read = false,
    write = false,
    create = write,
    update = write,
    delete: remove = write,
  } = options?.access ?? {};
  const isWritten = [create, update, remove].some((rule) => rule !== false);
  const resource: Draft<Resource> = {
    name,
    pluralName: options?.pluralName ?? pluralOf(name),
    description: options?.description ?? meta.comment ?? describeResource(name),
    table: tableOf(orm, meta),
    key: [],
    searchFields: [],
    rules: { read, create, update, delete: remove },
    members: new Map(),
    hiddenMembers: new Map(),
    ...(meta.virtual || meta.readonly ? {} : { entity: meta }),
  };
  const draft = { orm, meta, options, resource, members: new Map(), fieldByColumn: new Map() };
  if (isWritten && !resource.entity) fail(draft, 'the entity is read-only. Remove its rules for writing.');
  if (create !== false && meta.abstract) {
    fail(draft, 'an abstract entity cannot be created. Set `create: false`, and expose its subclasses.');
  }
  return draft;
}

export function fail({ meta }: Pick<EntityDraft, 'meta'>, problem: string, member?: string): never {
  throw new ConfigurationError(`${meta.className}${member === undefined ? '' : `.${member}`}: ${problem}`);
}

/** Whether any caller can be shown its rows, rather than only rules and trusted code. */
export function isServed({ resource }: EntityDraft): boolean {
  return resource.rules.read !== false;
}

export function addMember(draft: EntityDraft, member: Draft<Member>): void {
  if (draft.members.has(member.name)) {
    fail(draft, 'two members have this name. Rename the property or the computed field.', member.name);
  }
  draft.members.set(member.name, member);
}

/** An entity's own properties: not those of its embeddables, nor those that subclasses keep in its table. */
export function propertiesOf(meta: EntityMetadata): EntityProperty[] {
  const own = Object.values<EntityProperty>(meta.properties).filter(
    ({ embedded, inherited }) => !embedded && !inherited,
  );
  const discriminator = meta.root.properties[meta.root.discriminatorColumn ?? ''];
  return discriminator && !own.some(({ name }) => name === discriminator.name)
    ? [...own, discriminator]
    : own;
}

export function isRelation({ kind }: EntityProperty): boolean {
  return kind !== ReferenceKind.SCALAR && kind !== ReferenceKind.EMBEDDED;
}

export function holdsForeignKey({ kind, owner }: EntityProperty): boolean {
  return kind === ReferenceKind.MANY_TO_ONE || (kind === ReferenceKind.ONE_TO_ONE && owner);
}

export function targetOf(drafts: Drafts, property: EntityProperty): EntityDraft {
  const target = drafts.get(property.targetMeta?.className ?? property.type);
  if (!target) throw new Error(`The target of ${property.name} was not drafted.`);
  return target;
}

export function fieldsAt(draft: EntityDraft, columns: readonly string[]): Draft<Field>[] {
  return columns.map(
    (column) =>
      draft.fieldByColumn.get(column) ??
      fail(draft, `a key needs the column '${column}', which no property maps.`),
  );
}

export function keyColumnsOf(meta: EntityMetadata): string[] {
  return [...new Set(meta.getPrimaryProps().flatMap(({ fieldNames }) => fieldNames))];
}
