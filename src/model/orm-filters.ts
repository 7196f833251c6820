import { Utils, type EntityMetadata, type MikroORM } from '@mikro-orm/core';
import { ConfigurationError } from '../errors';
import { fail, type Drafts, type EntityDraft } from './entity-draft';
import type { FilterObject, RowRule } from './model';
import { translateCondition } from './orm-condition';

type FilterDef = EntityMetadata['filters'][string];
type Condition = (user: unknown) => FilterObject | false;

/** The filters that MikroORM applies to the entity unasked. Of several with one name it takes the first. */
export function activeFilters(orm: MikroORM, meta: EntityMetadata): FilterDef[] {
  // `em.addFilter` keeps its filters in a property that has no getter.
  const { filters: added } = orm.em as unknown as Pick<EntityMetadata, 'filters'>;
  const active = new Map<string, FilterDef>();
  for (const [name, filter] of [orm.config.get('filters'), added, meta.filters].flatMap((source) =>
    Object.entries(source),
  )) {
    const applies =
      !filter.entity ||
      Utils.asArray(filter.entity).some((entity) => Utils.className(entity) === meta.className);
    if (filter.default && applies && !active.has(name)) active.set(name, { ...filter, name });
  }
  return [...active.values()];
}

function conditionOf(drafts: Drafts, draft: EntityDraft, { name, cond, args }: FilterDef): Condition {
  const translate = (condition: unknown): FilterObject => translateCondition(drafts, draft, name, condition);
  if (typeof cond !== 'function') {
    const filter = translate(cond);
    return () => filter;
  }
  const run = (values: object | undefined): FilterObject =>
    translate(
      (cond as (...parameters: unknown[]) => unknown)(
        values,
        'read',
        draft.orm.em,
        undefined,
        draft.meta.className,
      ),
    );
  const argumentsFor = draft.options?.ormFilters?.[name];
  if (argumentsFor) {
    if (Object.prototype.toString.call(cond) === '[object AsyncFunction]') translate(Promise.resolve());
    return (user) => {
      const values = argumentsFor(user);
      return values ? run(values) : false;
    };
  }
  if (cond.length > 0 && args !== false) {
    fail(
      draft,
      `the filter '${name}' needs arguments. Give them with \`ormFilters: { ${name}: (user) => ({ … }) }\`, or turn it off with \`false\`.`,
    );
  }
  run(undefined);
  // It runs for each request, since it may read the clock.
  return () => run(undefined);
}

/** With single table inheritance, a subclass has the rows of its own kind and of its descendants'. */
function subclassConditions(draft: EntityDraft): Condition[] {
  const { meta, orm } = draft;
  const { discriminatorColumn, discriminatorMap = {} } = meta.root;
  if (discriminatorColumn === undefined || meta.root.className === meta.className) return [];
  const descends = (name: string | undefined): boolean =>
    name !== undefined && (name === meta.className || descends(orm.getMetadata().find(name)?.extends));
  const field = draft.members.get(discriminatorColumn);
  const members = field?.kind === 'field' ? field.type.enum?.members : undefined;
  const isNumber = field?.kind === 'field' && field.type.kind === 'int';
  const values = Object.keys(discriminatorMap)
    .filter((value) => descends(discriminatorMap[value]))
    .map(
      (value) =>
        members?.find((member) => String(member.value) === value)?.name ?? (isNumber ? Number(value) : value),
    );
  return [() => ({ [discriminatorColumn]: { in: values } })];
}

function conditionsOf(drafts: Drafts, draft: EntityDraft): Condition[] {
  const { meta, orm, options } = draft;
  if (typeof meta.expression === 'function') {
    fail(
      draft,
      'a virtual entity whose `expression` is a function cannot be part of one statement. Give it as SQL text, or use a view.',
    );
  }
  if (meta.root.schema === '*' && draft.resource.table.schema === undefined) {
    fail(draft, "its schema is '*'. Choose one with the ORM's `schema` option.");
  }
  const filters = activeFilters(orm, meta).filter(({ name }) => options?.ormFilters?.[name] !== false);
  return [...subclassConditions(draft), ...filters.map((filter) => conditionOf(drafts, draft, filter))];
}

/** The rows of the entity that exist as far as the ORM is concerned. */
export function scopeOf(drafts: Drafts, draft: EntityDraft): RowRule | undefined {
  let conditions: Condition[];
  try {
    conditions = conditionsOf(drafts, draft);
  } catch (error) {
    if (draft.options || !(error instanceof ConfigurationError)) throw error;
    // An entity that is not exposed matters only if a rule reaches it.
    return () => {
      throw error;
    };
  }
  if (conditions.length === 0) return undefined;
  return (user) => {
    const filters = conditions.map((condition) => condition(user));
    if (filters.includes(false)) return false;
    return filters.length === 1 ? (filters[0] ?? false) : { and: filters };
  };
}
