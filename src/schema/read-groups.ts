import { badInput } from '../errors';
import type { Field, FilterObject } from '../model/model';
import { pathOf, type Expression } from '../query/expression';
import { isPlainObject, type Given } from '../query/input';
import type { GroupValue, ReadRequest, RowOutput } from '../query/request';
import { AGGREGATE_NAMES } from './aggregate-types';
import { commonRows, orderings, orderPaths } from './read-arguments';
import type { Aggregate } from './roles';
import type { Selected } from './selection';

/** The values that a grouping must compute, each once, at the path by which GraphQL names it. */
export class GroupValues {
  private readonly byPath = new Map<string, GroupValue>();
  /** The period by which each date under `key` was first selected. */
  private readonly firstUnits = new Map<string, string | undefined>();

  list(): GroupValue[] {
    return [...this.byPath.values()];
  }

  has(path: readonly string[]): boolean {
    return this.byPath.has(path.join('/'));
  }

  /** `['count']`, or an aggregate and a field. */
  addAggregate(path: readonly string[]): Expression {
    const [aggregate, ...names] = path as [Aggregate | 'count', ...string[]];
    return this.add({ path, aggregate, expression: names.length > 0 ? pathOf(names) : undefined });
  }

  /** A date may be selected by several periods. `orderBy` means the first, so that one has the plain name. */
  addKey(names: readonly string[], field: Field, unit: string | undefined): Expression {
    const name = names.join('/');
    if (!this.firstUnits.has(name)) this.firstUnits.set(name, unit);
    const path =
      this.firstUnits.get(name) === unit ? ['key', ...names] : ['key', `${name} by ${String(unit)}`];
    return this.add({ path, expression: unit ? startOfPeriod(pathOf(names), field, unit) : pathOf(names) });
  }

  private add(value: GroupValue): Expression {
    this.byPath.set(value.path.join('/'), value);
    return pathOf(value.path);
  }
}

function startOfPeriod(value: Expression, field: Field, unit: string): Expression {
  const day: Expression = { kind: 'call', name: 'date', operands: [value] };
  const start: Expression =
    unit === 'DAY' ? day : { kind: 'call', name: `startof${unit.toLowerCase()}`, operands: [day] };
  return { kind: 'cast', operand: start, type: field.type.kind };
}

export function typeNameOutput({ key, parentType }: Selected): RowOutput & { kind: 'constant' } {
  return { kind: 'constant', key, value: parentType.name };
}

/** The outputs for a group's or an aggregate's selection. `path` names the fields above it. */
export function groupOutputs(
  parent: Selected,
  values: GroupValues,
  path: readonly string[] = [],
): RowOutput[] {
  return parent.children().map((selected): RowOutput => {
    const { key, role, name } = selected;
    if (!role) return typeNameOutput(selected);
    const here = [...path, name];
    const field = role.kind === 'member' && role.member.kind === 'field' ? role.member : undefined;
    if (field && path[0] === 'key') {
      const unit = selected.context.assumptions.pin(
        (selected.arguments().by ?? undefined) as Given<string | undefined>,
      );
      return { kind: 'value', key, expression: values.addKey(here.slice(1), field, unit) };
    }
    if (field || role.kind === 'count') return { kind: 'value', key, expression: values.addAggregate(here) };
    return { kind: 'object', key, outputs: groupOutputs(selected, values, here) };
  });
}

/** Adds the aggregates that `having` names, selected or not. */
function addTested(having: unknown, values: GroupValues): void {
  if (Array.isArray(having)) for (const each of having) addTested(each, values);
  if (!isPlainObject(having)) return;
  for (const [name, part] of Object.entries(having)) {
    if (name === 'count') values.addAggregate([name]);
    else if (!AGGREGATE_NAMES.includes(name as Aggregate)) addTested(part, values);
    else for (const field of Object.keys(part ?? {})) values.addAggregate([name, field]);
  }
}

export function groupsRead(selected: Selected): Pick<ReadRequest, 'rows' | 'result'> {
  const args = selected.arguments();
  const values = new GroupValues();
  const outputs = groupOutputs(selected, values);
  const paths = orderPaths(args.orderBy);
  for (const { names } of paths) {
    if (names[0] !== 'key') values.addAggregate(names);
    if (!values.has(names)) throw badInput(`To order groups by '${names.join('.')}', select it under 'key'.`);
  }
  addTested(args.having, values);
  // A grouping needs at least one value, even when only type names are selected.
  if (values.list().length === 0) values.addAggregate(['count']);
  const group = { values: values.list(), filter: (args.having ?? undefined) as FilterObject | undefined };
  return {
    rows: { ...commonRows(selected, args), group, orderBy: orderings(undefined, paths) },
    result: { kind: 'list', outputs },
  };
}
