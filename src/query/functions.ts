import { ApiError, badInput } from '../errors';
import { isNumeric, isWhole, type ScalarKind, type ScalarType } from '../model/scalar-type';
import { PlanInput, toInput } from './input';
import {
  BOOLEAN,
  call,
  DATE,
  DATETIME,
  INT,
  isNull,
  isNullConstant,
  not,
  onlyIf,
  parameter,
  STRING,
} from './logic';
import { convert, nounOf } from './operators';
import type { FunctionName, Value } from './plan';
import type { Scope } from './scope';

interface Signature {
  /** The kinds that each operand may have. */
  readonly takes: readonly (readonly ScalarKind[])[];
  /** How many of the last operands may be left out. */
  readonly optional?: number;
  readonly bind: (operands: readonly Value[]) => Value;
}

const TEXT: readonly ScalarKind[] = ['string'];
const WHOLE: readonly ScalarKind[] = ['int', 'bigint'];
const NUMBER: readonly ScalarKind[] = [...WHOLE, 'decimal', 'float'];
const DATED: readonly ScalarKind[] = ['date', 'datetime'];
const TIMED: readonly ScalarKind[] = ['datetime', 'time'];

function plain(name: FunctionName, takes: Signature['takes'], type: ScalarType): [string, Signature] {
  return [name, { takes, bind: (operands) => call(name, operands, type) }];
}

function unary(
  name: string,
  takes: readonly ScalarKind[],
  bind: (operand: Value) => Value,
): [string, Signature] {
  return [name, { takes: [takes], bind: ([operand]) => bind(operand as Value) }];
}

function rounding(name: FunctionName): [string, Signature] {
  return unary(name, NUMBER, (operand) => {
    if (isWhole(operand.type) || !isNumeric(operand.type)) return operand;
    return call(
      name,
      [operand],
      operand.type.kind === 'float' ? operand.type : { kind: 'decimal', scale: 0 },
    );
  });
}

function moment(name: string, read: () => string): [string, Signature] {
  return [name, { takes: [], bind: () => parameter(new PlanInput(read(), read), DATETIME) }];
}

/** OData's canonical functions, and `startofyear` and `startofmonth`, by which groups truncate dates. */
const SIGNATURES = new Map<string, Signature>([
  plain('contains', [TEXT, TEXT], BOOLEAN),
  plain('startswith', [TEXT, TEXT], BOOLEAN),
  plain('endswith', [TEXT, TEXT], BOOLEAN),
  plain('length', [TEXT], INT),
  plain('indexof', [TEXT, TEXT], INT),
  ['substring', { ...plain('substring', [TEXT, WHOLE, WHOLE], STRING)[1], optional: 1 }],
  plain('concat', [TEXT, TEXT], STRING),
  plain('tolower', [TEXT], STRING),
  plain('toupper', [TEXT], STRING),
  plain('trim', [TEXT], STRING),
  plain('year', [DATED], INT),
  plain('month', [DATED], INT),
  plain('day', [DATED], INT),
  plain('hour', [TIMED], INT),
  plain('minute', [TIMED], INT),
  plain('second', [TIMED], INT),
  plain('fractionalseconds', [TIMED], { kind: 'decimal', scale: 6 }),
  plain('time', [['datetime']], { kind: 'time' }),
  unary('date', DATED, (operand) => convert(operand, DATE)),
  unary('totaloffsetminutes', ['datetime'], (operand) =>
    onlyIf(not(isNull(operand)), parameter(toInput(0), INT)),
  ),
  plain('startofyear', [['date']], DATE),
  plain('startofmonth', [['date']], DATE),
  rounding('round'),
  rounding('floor'),
  rounding('ceiling'),
  moment('now', () => new Date().toISOString()),
  moment('mindatetime', () => '0001-01-01T00:00:00.000Z'),
  moment('maxdatetime', () => '9999-12-31T23:59:59.999Z'),
]);

export function applyFunction(name: string, operands: readonly Value[], where: string): Value {
  const signature = SIGNATURES.get(name);
  if (!signature) throw new ApiError('NOT_IMPLEMENTED', `The function '${name}'${where} is not supported.`);
  const { takes, optional = 0 } = signature;
  if (operands.length > takes.length || operands.length < takes.length - optional) {
    const expected = optional
      ? `${String(takes.length - optional)} or ${String(takes.length)}`
      : takes.length;
    throw badInput(`'${name}'${where} takes ${String(expected)} argument${takes.length === 1 ? '' : 's'}.`);
  }
  for (const [index, operand] of operands.entries()) {
    const kinds = takes[index] ?? [];
    if (isNullConstant(operand) || kinds.includes(operand.type.kind)) continue;
    const expected =
      kinds === WHOLE ? 'a whole number' : [...new Set(kinds.map((kind) => nounOf({ kind })))].join(' or ');
    throw badInput(
      `Argument ${String(index + 1)} of '${name}'${where} must be ${expected}, not ${nounOf(operand.type)}.`,
    );
  }
  return signature.bind(operands);
}

/** The least text above all that start with `prefix`, or '' if its last character has no successor. */
function successor(prefix: string): string {
  const characters = Array.from(prefix);
  const last = characters.pop()?.codePointAt(0) ?? 0x10ffff;
  if (last === 0x10ffff) return '';
  return characters.join('') + String.fromCodePoint(last === 0xd7ff ? 0xe000 : last + 1);
}

/** `startswith` for a known prefix, as a range, which an index can serve. */
export function startsWith({ binder }: Scope, text: Value, prefix: PlanInput<string>): Value {
  const below = prefix.map(successor);
  const from = parameter(prefix, STRING);
  if (binder.assumptions.pin(below.map((bound) => bound === '')))
    return call('startswith', [text, from], BOOLEAN);
  return call('between', [text, from, parameter(below, STRING)], BOOLEAN);
}

export function fold(text: Value): Value {
  return call('fold', [text], STRING);
}
