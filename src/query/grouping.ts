import { badInput } from '../errors';
import type { Field, Member, Shape } from '../model/model';
import { hasExtremes, isComparable, isNumeric, isWhole, type ScalarType } from '../model/scalar-type';
import { bindExpression } from './bind-expression';
import { BIGINT, FLOAT, INT, TRUE } from './logic';
import { nounOf } from './operators';
import type { GroupColumn, Source } from './plan';
import type { AggregateFunction, GroupValue } from './request';
import { newRow, type RowHandle, type Scope } from './scope';
import { at } from './suggest';

const OPEN = { description: '', read: true, write: false } as const;

/** The type of an aggregate over values of a type, or undefined if it does not apply to them. */
export function aggregateType(aggregate: AggregateFunction, type: ScalarType): ScalarType | undefined {
  switch (aggregate) {
    case 'count':
      return INT;
    case 'countdistinct':
      return isComparable(type) ? INT : undefined;
    case 'sum':
      if (isWhole(type)) return type.kind === 'int' ? BIGINT : { kind: 'decimal', scale: 0 };
      return isNumeric(type) ? { kind: type.kind, scale: type.scale } : undefined;
    case 'avg':
      return isNumeric(type) ? FLOAT : undefined;
    case 'min':
    case 'max':
      return hasExtremes(type) ? type : undefined;
  }
}

function bindColumn(scope: Scope, { aggregate, expression }: GroupValue, name: string): GroupColumn {
  if (!expression) return { name, aggregate, type: INT };
  const value = bindExpression(scope, expression);
  const type = aggregate ? aggregateType(aggregate, value.type) : isComparable(value.type) && value.type;
  if (type) return { name, aggregate, value, type };
  throw badInput(
    `Cannot ${aggregate ? `take '${aggregate}' of` : 'group by'} ${nounOf(value.type)}${at(expression)}.`,
  );
}

/** Puts a field at a path, with an embedded value for each step on the way. */
function place(members: Map<string, Member>, path: readonly string[], field: Field): void {
  const [name = '', ...rest] = path;
  const known = members.get(name);
  if (known && (rest.length === 0 || known.kind !== 'embedded')) {
    throw badInput(`The name '${name}' is used twice in the grouping. Choose another.`);
  }
  if (rest.length === 0) {
    members.set(name, { ...field, name });
    return;
  }
  const inner = new Map(known?.kind === 'embedded' ? known.shape.members : []);
  place(inner, rest, field);
  members.set(name, { ...OPEN, kind: 'embedded', name, nullable: false, shape: { name, members: inner } });
}

export interface BoundGroups {
  /** The groups, as rows whose members are the grouping's values. */
  readonly row: RowHandle;
  readonly source: Source;
  /** The fields that tell groups apart. */
  readonly key: readonly Field[];
}

export function bindGroups(scope: Scope, source: Source, values: readonly GroupValue[]): BoundGroups {
  const members = new Map<string, Member>();
  const key: Field[] = [];
  const columns = values.map((groupValue, index) => {
    const column = bindColumn(scope, groupValue, `v${String(index + 1)}`);
    const { name, type, aggregate, value } = column;
    const nullable = aggregate ? !aggregate.startsWith('count') : (value?.nullable ?? false);
    const stored = { kind: 'column', name, storage: 'uniform' } as const;
    const field: Field = { ...OPEN, kind: 'field', name, type, nullable, hasDefault: false, source: stored };
    place(members, groupValue.path, field);
    if (!aggregate) key.push(field);
    return column;
  });
  const shape: Shape = { name: `Group of ${scope.row.shape.name}`, members };
  const row = newRow(shape);
  const from = { kind: 'groups', source, columns } as const;
  return { row, key, source: { row: row.row, from, joins: [], where: TRUE, single: key.length === 0 } };
}
