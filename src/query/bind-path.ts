import { badInput } from '../errors';
import type { Member, Relation, Shape } from '../model/model';
import type { Path } from './expression';
import { not } from './logic';
import { embeddedIsNull, fieldValue, findByName, memberOf } from './members';
import type { Value } from './plan';
import { joinedRow } from './relations';
import { deeper, type RowHandle, type Scope } from './scope';
import { at } from './suggest';

/** Where a path ends: at a member of a row or, for a bare variable, at the row. */
export interface PathEnd {
  readonly row: RowHandle;
  readonly member?: Member;
}

export function textOf(path: Path): string {
  return `'${path.segments.map(({ name }) => name).join('/')}'${at(path)}`;
}

export function followPath(scope: Scope, path: Path): PathEnd {
  const first = path.segments[0]?.name ?? '';
  const start = first === '$this' ? scope.row : scope.variables.get(first);
  let row = start ?? scope.row;
  let shape: Shape = row.shape;
  let member: Member | undefined;
  for (const segment of path.segments.slice(start ? 1 : 0)) {
    if (member?.kind === 'field') {
      throw badInput(`'${member.name}' is a single value, so it has no '${segment.name}'${at(segment)}.`);
    }
    if (member?.kind === 'embedded') shape = member.shape;
    if (member?.kind === 'relation') {
      if (member.many) {
        const example = `${member.name}/any(x: x/${segment.name} eq …)`;
        throw badInput(`'${member.name}' is a collection${at(segment)}. Did you mean '${example}'?`);
      }
      scope = deeper(scope);
      row = joinedRow(scope, row, member);
      shape = row.shape;
    }
    member = memberOf(scope, row, shape, segment);
  }
  return { row, member };
}

function computedValue(scope: Scope, { segments }: Path): Value | undefined {
  const name = segments.length === 1 ? segments[0]?.name : undefined;
  if (name === undefined || scope.variables.has(name)) return undefined;
  const loose = scope.binder.looseNames && !scope.row.shape.members.has(name);
  const expression = findByName(scope.computed, name, loose);
  if (!expression) return undefined;
  // A computed value sees only those before it, so none can refer to itself.
  const entries = [...scope.computed];
  const earlier = entries.slice(
    0,
    entries.findIndex(([, candidate]) => candidate === expression),
  );
  return scope.binder.bindExpression({ ...deeper(scope), computed: new Map(earlier) }, expression);
}

/** A path's scalar value. For a to-one relation or embedded value, gives whether it is `missing` instead. */
export function bindPathOrObject(scope: Scope, path: Path): Value | { readonly missing: Value } {
  const computed = computedValue(scope, path);
  if (computed) return computed;
  const { row, member } = followPath(scope, path);
  if (!member) return { missing: not(row.present) };
  if (member.kind === 'field') return fieldValue(scope, row, member);
  if (member.kind === 'embedded') return { missing: embeddedIsNull(scope, row, member) };
  if (!member.many) return { missing: not(joinedRow(scope, row, member).present) };
  throw badInput(`${textOf(path)} is a collection. Follow it with /any(…), /all(…) or /$count.`);
}

export function bindPath(scope: Scope, path: Path): Value {
  const value = bindPathOrObject(scope, path);
  if ('missing' in value)
    throw badInput(`${textOf(path)} is not a single value. Name one of its properties.`);
  return value;
}

export function bindCollection(scope: Scope, path: Path): { row: RowHandle; relation: Relation } {
  const { row, member } = followPath(scope, path);
  if (member?.kind === 'relation' && member.many) return { row, relation: member };
  throw badInput(`${textOf(path)} is not a collection, so it takes no any, all or $count.`);
}
