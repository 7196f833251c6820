import { badInput, denied } from '../errors';
import { allows, type Embedded, type Field, type Member, type Shape } from '../model/model';
import type { Segment } from './expression';
import { and, isNull, onlyIf, TRUE } from './logic';
import type { Value } from './plan';
import { mayUse } from './rules';
import { newScope, type RowHandle, type Scope } from './scope';
import { at, didYouMean } from './suggest';
import { parseExpression } from './syntax/parse-expression';

/** The entry with this name or, if `loose`, the only one that differs from it in letter case alone. */
export function findByName<T>(entries: ReadonlyMap<string, T>, name: string, loose: boolean): T | undefined {
  const exact = entries.get(name);
  if (exact !== undefined || !loose) return exact;
  const lower = name.toLowerCase();
  const matches = [...entries].filter(([candidate]) => candidate.toLowerCase() === lower);
  return matches.length === 1 ? matches[0]?.[1] : undefined;
}

export function checkReadable({ binder, trusted }: Scope, shape: Shape, member: Member): void {
  if (trusted || mayUse(binder, member.read)) return;
  throw denied(binder.values.user, `read '${member.name}' of ${shape.name}`);
}

export function lookUp(scope: Scope, row: RowHandle, shape: Shape, name: string): Member | undefined {
  const hidden = scope.trusted && shape === row.resource ? row.resource.hiddenMembers.get(name) : undefined;
  return hidden ?? findByName(shape.members, name, scope.binder.looseNames);
}

/** A member of `shape`, which is the row's own or that of a value embedded in it. */
export function memberOf(scope: Scope, row: RowHandle, shape: Shape, segment: Segment): Member {
  const member = lookUp(scope, row, shape, segment.name);
  if (member) {
    checkReadable(scope, shape, member);
    return member;
  }
  const readable = [...shape.members.values()].filter(({ read }) => allows(read, scope.binder.values.user));
  const hint = didYouMean(segment.name, [...readable.map(({ name }) => name), ...scope.computed.keys()]);
  const message = `Unknown property '${segment.name}'${at(segment)}.${hint}`;
  // The caller cannot mend a rule, and must not learn hidden names from it.
  throw scope.trusted ? new Error(`${shape.name} is set up wrongly: ${message}`) : badInput(message);
}

export function fieldValue({ binder, depth }: Scope, row: RowHandle, field: Field): Value {
  const { source, type } = field;
  const nullable = field.nullable || row.present !== TRUE;
  if (source.kind === 'column') return { kind: 'column', row: row.row, column: source, type, nullable };
  const value: Value =
    source.kind === 'formula'
      ? { kind: 'formula', row: row.row, sql: source.sql, type, nullable }
      : binder.bindExpression(
          { ...newScope(binder, row, true), depth: depth + 1 },
          { kind: 'cast', operand: parseExpression(source.expression, binder.limits), type: type.kind },
        );
  return onlyIf(row.present, value);
}

export function embeddedIsNull(scope: Scope, row: RowHandle, embedded: Embedded): Value {
  return and(
    [...embedded.shape.members.values()].map((member) => {
      if (member.kind === 'embedded') return embeddedIsNull(scope, row, member);
      return member.kind === 'field' ? isNull(fieldValue(scope, row, member)) : TRUE;
    }),
  );
}
