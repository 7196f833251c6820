import { badInput } from '../../errors';
import type { Resource, Shape } from '../../model/model';
import type { Expression } from '../../query/expression';
import { findByName } from '../../query/members';
import type { GroupValue, Rows } from '../../query/request';
import { notImplemented } from '../http/error-response';
import type { OptionName, QueryOptions } from '../url/syntax';

export const SHAPING_OPTIONS: readonly OptionName[] = ['select', 'expand', 'compute'];
export const NARROWING_OPTIONS: readonly OptionName[] = [
  'filter',
  'search',
  'orderby',
  'skip',
  'top',
  'count',
  'skiptoken',
];
export const COLLECTION_OPTIONS: readonly OptionName[] = [...SHAPING_OPTIONS, ...NARROWING_OPTIONS, 'apply'];

/** Refuses an option that would otherwise be ignored. */
export function checkOptions(options: QueryOptions, allowed: readonly OptionName[], place: string): void {
  for (const name of options.written.value.keys()) {
    if (name !== 'format' && !allowed.includes(name as OptionName)) {
      throw badInput(`$${name} does not apply to ${place}.`);
    }
  }
}

function allOf(conditions: readonly (Expression | undefined)[]): Expression | undefined {
  return conditions.reduce(
    (left, right) => (left && right ? { kind: 'binary', operator: 'and', left, right } : (left ?? right)),
    undefined,
  );
}

/** A grouping property comes back under the model's spelling of its path. The planner reports a wrong one. */
function inModelCase(resource: Resource, value: GroupValue): GroupValue {
  if (value.aggregate) return value;
  let shape: Shape | undefined = resource;
  const path = value.path.map((name) => {
    const member = shape && findByName(shape.members, name, true);
    shape =
      member?.kind === 'relation' ? member.target : member?.kind === 'embedded' ? member.shape : undefined;
    return member?.name ?? name;
  });
  if (shape as Shape | undefined) {
    throw notImplemented(`Grouping by all of '${path.join('/')}', in place of one of its properties,`);
  }
  return { ...value, path };
}

/** The rows that the options ask for, before they are cut into pages. `$apply` comes before the others. */
export function rowsOf(resource: Resource, options: QueryOptions): Rows {
  const { apply, filter, compute = [], orderby: orderBy } = options;
  if (!apply) return { compute, where: filter, search: options.search, orderBy };
  const { group } = apply;
  if (options.search !== undefined && (group !== undefined || apply.search !== undefined)) {
    throw notImplemented('$search after a grouping or a search in $apply');
  }
  if (group && (options.compute ?? options.expand))
    throw notImplemented('$compute or $expand after a grouping');
  return {
    compute: [...apply.compute, ...compute],
    where: allOf([...apply.filters, group ? undefined : filter]),
    search: apply.search ?? options.search,
    group: group && {
      values: group.values.map((value) => inModelCase(resource, value)),
      where: allOf([...group.filters, filter]),
    },
    orderBy,
  };
}
