import { badInput } from '../../errors';
import { limitExceeded } from '../../limits';
import { type Relation, relationsOf, type Resource } from '../../model/model';
import { describeRows } from '../../query/plan-read';
import type { Result, Rows } from '../../query/request';
import { mayUse } from '../../query/rules';
import { entityPath, isEntitySet } from '../edm';
import { memberNamed } from '../members';
import type { ExpandItem, QueryOptions } from '../url/syntax';
import { countPair, planCollection } from './collection';
import { checkOptions, rowsOf, SHAPING_OPTIONS } from './rows';
import {
  combine,
  countSelected,
  selectControlInformation,
  selectId,
  type Selection,
  selectKey,
  selectNavigationLinks,
  selectProperties,
} from './selection';
import { braced, type JsonRow, type Shaping } from './shaping';

export const COUNT_RESULT: Result = { kind: 'page', outputs: [{ kind: 'totalCount', key: 'totalCount' }] };

function reachableRelations(resource: Resource, shaping: Shaping): Relation[] {
  return relationsOf(resource).filter(({ read, target }) => isEntitySet(target) && mayUse(shaping, read));
}

/** What `$select`, `$expand`, `$compute` and `$apply` make of each of the rows. */
export function selectEntities(
  resource: Resource,
  rows: Rows,
  options: QueryOptions,
  shaping: Shaping,
  depth = 0,
): Selection {
  const { select, expand = [] } = options;
  const { group, compute = [] } = rows;
  const { shape, computed } =
    group !== undefined || compute.length > 0
      ? describeRows({ resource, rows: { compute, group }, looseNames: true }, shaping)
      : { shape: resource, computed: undefined };
  const properties = selectProperties(
    { shape, path: [], computed, isDynamic: group !== undefined },
    select,
    shaping,
  );
  if (group) return properties;

  const expansions = expandedRelations(resource, expand, shaping).map(([relation, item]) =>
    selectExpansion(resource, relation, item, shaping, depth + 1),
  );
  const links = [];
  if (shaping.format.metadata === 'full' && isEntitySet(resource)) {
    const names = reachableRelations(resource, shaping).map(({ name }) => name);
    links.push(
      selectNavigationLinks(
        resource,
        select ? names.filter((name) => properties.listed.includes(name)) : names,
      ),
    );
  }
  // The context URL promises every property unless it lists them.
  const isComplete =
    !select &&
    compute.length === 0 &&
    [...shape.members.values()].every((member) => member.kind === 'relation' || mayUse(shaping, member.read));
  return combine([
    selectControlInformation(resource, properties, shaping),
    isComplete ? { ...properties, listed: [] } : properties,
    ...links,
    ...expansions,
  ]);
}

function expandedRelations(
  resource: Resource,
  items: readonly ExpandItem[],
  shaping: Shaping,
): [Relation, ExpandItem][] {
  const expanded = new Map<Relation, ExpandItem>();
  for (const item of items.filter(({ name }) => name !== '*')) {
    const member = memberNamed(resource, item.name, shaping.values.user);
    if (member.kind !== 'relation') {
      throw badInput(`'${member.name}' is not a navigation property, so it cannot be expanded. Use $select.`);
    }
    if (expanded.has(member)) throw badInput(`'${member.name}' is expanded more than once.`);
    expanded.set(member, item);
  }
  const all = items.find(({ name }) => name === '*');
  if (all) {
    for (const relation of reachableRelations(resource, shaping)) {
      if (!expanded.has(relation)) expanded.set(relation, all);
    }
  }
  return [...expanded];
}

export function selectReferences(resource: Resource): Selection {
  if (!isEntitySet(resource))
    throw badInput(`${resource.pluralName} have no key, so they have no references.`);
  return selectId(resource);
}

function selectExpansion(
  parent: Resource,
  relation: Relation,
  { form, options }: ExpandItem,
  shaping: Shaping,
  depth: number,
): Selection {
  const { name, target, many } = relation;
  const { limits, format, version } = shaping;
  if (depth > limits.depth)
    throw limitExceeded(limits, 'depth', '$expand is nested too deeply', 'Split the request.');
  countSelected(shaping);
  const rows = rowsOf(target, options);
  const related = { kind: 'related', key: name, relation: name, rows } as const;
  if (form === '$count') {
    if (!many) throw badInput(`'${name}' is not a collection, so it has no $count.`);
    const asString = format.numbersAsStrings;
    return {
      outputs: [{ ...related, result: COUNT_RESULT }],
      listed: [],
      print: (row) => countPair(name, (row[name] as { totalCount: number }).totalCount, asString),
    };
  }

  const inner =
    form === '$ref' ? selectReferences(target) : selectEntities(target, rows, options, shaping, depth);
  // Empty parentheses are required in 4.01 and malformed in 4.0.
  const isListed = form === 'entities' && (inner.listed.length > 0 || version === '4.01');
  const listed = isListed ? [`${name}(${inner.listed.join()})`] : [];
  if (!many) {
    checkOptions(options, [...SHAPING_OPTIONS, 'filter'], `'${name}', which is a single entity`);
    const { outputs, print } = inner;
    return {
      outputs: [{ ...related, result: { kind: 'row', outputs } }],
      listed,
      print(row, printing) {
        const entity = row[name] as JsonRow | null;
        return `,"${name}":${entity ? braced(print(entity, printing)) : 'null'}`;
      },
    };
  }

  const { print, ...page } = planCollection(rows, options, inner, shaping, name);
  const hasUrl = isEntitySet(parent) && parent.key.every(({ read }) => mayUse(shaping, read));
  const suffix = form === '$ref' ? `/${name}/$ref` : `/${name}`;
  return {
    outputs: [...(hasUrl ? selectKey(parent).outputs : []), { ...related, ...page }],
    listed,
    print: (row, printing) =>
      print(row[name], printing, () => (hasUrl ? entityPath(parent, row) + suffix : undefined)),
  };
}
