import { ApiError } from '../errors';
import { isNumeric, type ScalarKind, type ScalarType } from '../model/scalar-type';
import { tryParseValue } from '../model/values';
import { rawValue } from './bind-literal';
import type { Cast } from './expression';
import { toInput } from './input';
import { isNullConstant, nullOf, parameter } from './logic';
import { convert, isDated, nounOf } from './operators';
import type { Value } from './plan';
import type { Scope } from './scope';
import { at } from './suggest';

const EDM_NAMES: Partial<Record<ScalarKind, readonly string[]>> = {
  string: ['Edm.String'],
  uuid: ['Edm.Guid'],
  boolean: ['Edm.Boolean'],
  int: ['Edm.Int32', 'Edm.Int16', 'Edm.Byte', 'Edm.SByte'],
  bigint: ['Edm.Int64'],
  decimal: ['Edm.Decimal'],
  float: ['Edm.Double', 'Edm.Single'],
  date: ['Edm.Date'],
  datetime: ['Edm.DateTimeOffset'],
  time: ['Edm.TimeOfDay'],
};

/** A computed field is cast to its declared kind, so a kind's own name counts too. */
function targetOf(cast: Cast): ScalarType {
  for (const [kind, names] of Object.entries(EDM_NAMES)) {
    if (kind === cast.type || names.includes(cast.type)) return { kind: kind as ScalarKind };
  }
  throw new ApiError('NOT_IMPLEMENTED', `A cast to '${cast.type}'${at(cast)} is not supported.`);
}

/** URL Conventions 5.1.1.10.1: a cast that fails is null. */
export function bindCast(scope: Scope, cast: Cast): Value {
  const type = targetOf(cast);
  const { operand } = cast;
  if (operand.kind === 'literal' && operand.type === 'string') {
    const parsed = toInput(operand.text).map((text) => tryParseValue(type, rawValue(type, text)));
    const fails = scope.binder.assumptions.pin(parsed.map((value) => value === undefined));
    return fails ? nullOf(type) : parameter(parsed, type);
  }
  const value = scope.binder.bindExpression(scope, operand);
  const from = value.type;
  const isSupported =
    isNullConstant(value) ||
    from.kind === type.kind ||
    (type.kind === 'string' && from.kind !== 'binary' && from.kind !== 'json') ||
    (isNumeric(type) && (isNumeric(from) || from.kind === 'string')) ||
    (isDated(from) && isDated(type));
  if (isSupported) return convert(value, type);
  if (from.kind !== 'string' && type.kind !== 'string') return nullOf(type);
  throw new ApiError(
    'NOT_IMPLEMENTED',
    `A cast of ${nounOf(from)} to '${cast.type}'${at(cast)} is not supported.`,
  );
}
