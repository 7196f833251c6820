import { Utils, type EntityMetadata, type EntityProperty, type MikroORM } from '@mikro-orm/core';
import { ConfigurationError } from '../errors';
import { fail, holdsForeignKey, propertiesOf, targetOf, type Drafts, type EntityDraft } from './entity-draft';
import type { FilterObject, RowRule } from './model';
import { hasTarget, translateCondition } from './orm-condition';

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

function conditionOf(
  drafts: Drafts,
  draft: EntityDraft,
  { name, cond, args }: FilterDef,
  reached: Set<EntityDraft>,
): Condition {
  const translate = (condition: unknown): FilterObject =>
    translateCondition(drafts, draft, name, condition, reached);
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
  // An entity that is not exposed has no options, and takes the arguments that the exposed ones give.
  const argumentsFor = (draft.options ? [draft] : [...drafts.values()])
    .map(({ options }) => options?.ormFilters?.[name])
    .find(Boolean);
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

/** MikroORM leaves out a row whose required target is filtered out or, for a `strict` filter, any target. */
function dependsOnTarget(
  { orm, options }: EntityDraft,
  relation: EntityProperty,
  target: EntityDraft,
): boolean {
  if (
    !orm.config.get('autoJoinRefsForFilters') ||
    !orm.config.get('filtersOnRelations') ||
    relation.filters === false
  )
    return false;
  const settings = { ...(relation.filters as object | undefined), ...options?.ormFilters } as Record<
    string,
    unknown
  >;
  return activeFilters(orm, target.meta).some(
    ({ name, strict }) => settings[name] !== false && (strict === true || !relation.nullable),
  );
}

function conditionsOf(drafts: Drafts, draft: EntityDraft, reached: Set<EntityDraft>): Condition[] {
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
  const conditions = [
    ...subclassConditions(draft),
    ...filters.map((filter) => conditionOf(drafts, draft, filter, reached)),
  ];
  for (const relation of propertiesOf(meta).filter(holdsForeignKey)) {
    const target = targetOf(drafts, relation);
    if (!dependsOnTarget(draft, relation, target)) continue;
    if (!draft.members.has(relation.name))
      fail(
        draft,
        'its options keep the filters of its target from being applied. Set `filters: false` on it.',
        relation.name,
      );
    reached.add(target);
    const filter = hasTarget(draft, relation);
    conditions.push(() => filter);
  }
  return conditions;
}

function toScope(conditions: readonly Condition[]): RowRule {
  return (user) => {
    const filters = conditions.map((condition) => condition(user));
    return !filters.includes(false) && { and: filters };
  };
}

/** Limits each resource to the rows that exist as far as the ORM is concerned. */
export function addScopes(drafts: Drafts): void {
  const problems = new Map<EntityDraft, ConfigurationError>();
  const dependencies = new Map<EntityDraft, Set<EntityDraft>>();
  for (const draft of drafts.values()) {
    const reached = new Set<EntityDraft>();
    dependencies.set(draft, reached);
    try {
      const conditions = conditionsOf(drafts, draft, reached);
      if (conditions.length > 0) draft.resource.scope = toScope(conditions);
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      problems.set(draft, error);
      // An entity that is not exposed matters only once a scope or a rule reaches it.
      draft.resource.scope = () => {
        throw error;
      };
    }
  }

  const sound = new Set<EntityDraft>();
  const check = (draft: EntityDraft, path: readonly EntityDraft[]): void => {
    if (sound.has(draft)) return;
    const problem = problems.get(draft);
    if (problem) throw problem;
    if (path.includes(draft)) {
      const circle = [...path.slice(path.indexOf(draft)), draft]
        .map(({ meta }) => meta.className)
        .join(' -> ');
      fail(
        draft,
        `its filters depend on themselves (${circle}). Turn one off with \`ormFilters\`, or set \`filters: false\` on a relation.`,
      );
    }
    for (const next of dependencies.get(draft) ?? []) check(next, [...path, draft]);
    sound.add(draft);
  };
  for (const draft of drafts.values()) if (draft.options) check(draft, []);
}
