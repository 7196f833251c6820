import { EntitySchema, type EntityMetadata, type MikroORM } from '@mikro-orm/core';
import { ConfigurationError } from '../errors';
import { checkOptions } from './check-options';
import { addComputedMembers } from './computed-members';
import {
  fail,
  fieldsAt,
  isRelation,
  keyColumnsOf,
  propertiesOf,
  startDraft,
  type Drafts,
  type EntityDraft,
} from './entity-draft';
import { addFields } from './entity-fields';
import { addRelations } from './entity-relations';
import { writingOf } from './entity-writing';
import { fieldsOf, type Field, type Member, type Model } from './model';
import { isValidName } from './names';
import { addScopes } from './orm-filters';
import type { ResourceDefinition } from './resource-options';

/** Describes the given entities as an API. What it cannot honour is a {@link ConfigurationError}. */
export function buildModel(orm: MikroORM, definitions: readonly ResourceDefinition[]): Model {
  const drafts = draftEntities(orm, definitions);
  for (const step of [addFields, addRelations, addComputedMembers, finish]) {
    for (const draft of drafts.values()) step(drafts, draft);
  }
  addScopes(drafts);
  const exposed = [...drafts.values()].filter(({ options }) => options);
  checkNames(exposed);
  return { resources: exposed.map(({ resource }) => resource) };
}

function metadataOf(orm: MikroORM, { entity }: ResourceDefinition): EntityMetadata {
  const name = (entity as { readonly name?: unknown } | undefined)?.name;
  if (typeof name !== 'string')
    throw new ConfigurationError('Each of `resources` must be made by `resource(Entity, { access })`.');
  const meta = orm.getMetadata().find(name);
  if (
    !meta ||
    meta.embeddable ||
    (!(entity instanceof EntitySchema) && typeof entity === 'function' && meta.class !== entity)
  ) {
    throw new ConfigurationError(
      `${name} is not an entity of this MikroORM instance. Add it to the ORM's \`entities\`.`,
    );
  }
  return meta;
}

/** Starts a draft for each exposed entity, and for each other one that relations lead to. */
function draftEntities(orm: MikroORM, definitions: readonly ResourceDefinition[]): Drafts {
  const drafts = new Map<string, EntityDraft>();
  for (const definition of definitions) {
    const meta = metadataOf(orm, definition);
    if (drafts.has(meta.className)) fail({ meta }, 'it is in `resources` twice. Keep one.');
    checkOptions(orm, meta, definition.options);
    const draft = startDraft(orm, meta, definition.options);
    draft.resource.definedBy = [...new Set<object>([definition.entity, meta.class])];
    drafts.set(meta.className, draft);
  }
  // A map's iterator also visits what is added meanwhile.
  for (const { meta } of drafts.values()) {
    for (const { targetMeta } of propertiesOf(meta).filter(isRelation)) {
      if (!targetMeta || drafts.has(targetMeta.className)) continue;
      drafts.set(targetMeta.className, startDraft(orm, orm.getMetadata().get(targetMeta.className)));
    }
  }
  return drafts;
}

function finish(drafts: Drafts, draft: EntityDraft): void {
  const { meta, resource } = draft;
  const order = propertiesOf(meta).map(({ name }) => name);
  const position = ({ property }: Member): number =>
    property === undefined ? order.length : order.indexOf(property);
  const members = [...draft.members].sort(([, a], [, b]) => position(a) - position(b));
  resource.members = new Map(members.filter(([, { read }]) => read !== false));
  resource.hiddenMembers = new Map(members.filter(([, { read }]) => read === false));
  for (const [, member] of members) {
    if (member.kind !== 'relation' || member.inverse === undefined) continue;
    const target = [...drafts.values()].find((other) => other.resource === member.target);
    if (target?.members.get(member.inverse)?.read === false || !target?.members.has(member.inverse))
      delete member.inverse;
  }

  resource.key = fieldsAt(draft, keyColumnsOf(meta));
  const guarded = draft.options && resource.key.find(({ read }) => read !== true);
  if (guarded) {
    fail(
      draft,
      'a key must be readable by all who see the row, since cursors and links carry it. Remove its read rule or `hidden`.',
      guarded.name,
    );
  }
  const version = draft.members.get(meta.versionProperty);
  if (version?.kind === 'field') resource.version = version;
  resource.searchFields = searchFieldsOf(draft);
  if (resource.entity) resource.writing = writingOf(draft);
}

function searchFieldsOf(draft: EntityDraft): Field[] {
  const texts = fieldsOf(draft.resource).filter(({ type }) => type.kind === 'string');
  return (
    draft.options?.search?.map(
      (name) =>
        texts.find((field) => field.name === name) ??
        fail(draft, '`search` takes only text fields that are not hidden.', name),
    ) ?? texts.filter(({ read, source }) => read === true && source.kind === 'column')
  );
}

function checkNames(exposed: readonly EntityDraft[]): void {
  const owners = new Map<string, unknown>();
  for (const draft of exposed) {
    const claim = (name: string, owner: unknown): void => {
      if (!isValidName(name))
        fail(draft, `'${name}' is not a valid name. Choose one with \`name\` or \`pluralName\`.`);
      if ((owners.get(name) ?? owner) !== owner) {
        fail(
          draft,
          `the name '${name}' is used twice in the API. Choose another with \`name\` or \`pluralName\`.`,
        );
      }
      owners.set(name, owner);
    };
    const visit = (member: Member): void => {
      if (!isValidName(member.name))
        fail(draft, 'this is not a valid name in GraphQL. Hide it with `read: false`.', member.name);
      if (member.kind === 'field' && member.type.enum)
        claim(member.type.enum.name, JSON.stringify(member.type.enum));
      if (member.kind !== 'embedded') return;
      claim(member.shape.name, member);
      member.shape.members.forEach(visit);
    };
    claim(draft.resource.name, draft.resource);
    claim(draft.resource.pluralName, draft);
    draft.resource.members.forEach(visit);
  }
}
