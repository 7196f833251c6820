import type { Literal, LiteralType } from '../expression';
import type { Scanner } from './scanner';

const DATE = String.raw`-?(?:0\d{3}|[1-9]\d{3,8})-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const HOUR_MINUTE = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`;
const TIME = String.raw`${HOUR_MINUTE}(?::(?:[0-5]\d|60)(?:\.\d{1,12})?)?`;
const WORD_END = String.raw`(?![\p{L}\p{N}_])`;

function token(pattern: string): RegExp {
  return new RegExp(`(?:${pattern})${WORD_END}`, 'iuy');
}

const UUID = token(String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`);
/** The commonest literal, told apart from the start of any other by what follows it. */
const PLAIN_INTEGER = /\d+(?=$|[ ),;\]])/y;

/** Literals that start with a digit or a sign, longest first. */
const NUMERIC: readonly (readonly [LiteralType, RegExp])[] = [
  ['integer', PLAIN_INTEGER],
  ['uuid', UUID],
  // A URL's unescaped '+' has become a space by now, and nothing else can follow a time with no zone.
  ['datetime', token(`${DATE}T${TIME}(?:Z|[-+ ]${HOUR_MINUTE})`)],
  ['date', token(DATE)],
  ['time', token(TIME)],
  ['float', token(String.raw`[-+]?\d+(?:\.\d+)?e[-+ ]?\d+`)],
  ['decimal', token(String.raw`[-+]?\d+\.\d+`)],
  ['integer', token(String.raw`[-+]?\d+(?![-.\d])`)],
];
const NOT_A_NUMBER = new RegExp(`(?:-?INF|NaN)${WORD_END}`, 'uy');
const NUMBER_START = /[-+]?\d/y;
const DATE_START = /\d{4}-\d/y;
const DURATION = /^[-+]?P(?:\d+D)?(?:T(?:\d+H)?(?:\d+M)?(?:\d+(?:\.\d+)?S)?)?$/i;
const BASE64_URL = /^(?:[\w-]{4})*(?:[\w-]{2}[AEIMQUYcgkosw048]=?|[\w-][AQgw](?:==)?)?$/;
const ENUM_MEMBER = /^(?:[\p{L}_][\p{L}\p{N}_]*|[-+]?\d+)$/u;
const GEO_VALUE = /^SRID=\d{1,5};[a-z]+\([-+\w\s.,()]*\)$/i;

/** The literal that was written from `position` to here. */
export function literalOf(scanner: Scanner, type: LiteralType, text: string, position: number): Literal {
  const isKeyword = type === 'null' || type === 'boolean';
  return { kind: 'literal', type, text: isKeyword ? text : scanner.lift(text, type, position), position };
}

/** string = SQUOTE *( SQUOTE-in-string / pchar-no-SQUOTE ) SQUOTE */
export function parseQuoted(scanner: Scanner): string {
  const { text, position: start } = scanner;
  let end = text.indexOf("'", start + 1);
  while (end !== -1 && text[end + 1] === "'") end = text.indexOf("'", end + 2);
  if (end === -1) {
    throw scanner.error('Unclosed quote', " End the string with ', and write '' for a quote inside it.");
  }
  scanner.position = end + 1;
  return text.slice(start + 1, end).replaceAll("''", "'");
}

/** stringInUrl = quotation-mark *charInJSON quotation-mark */
export function parseJsonString(scanner: Scanner): string {
  const { text, position: start } = scanner;
  let end = start + 1;
  while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
  try {
    const value = JSON.parse(text.slice(start, end + 1)) as string;
    scanner.position = end + 1;
    return value;
  } catch {
    throw scanner.error('Malformed JSON string');
  }
}

/**
 * primitiveLiteral = null / boolean / guid / dateTimeOffsetLiteral / date / timeOfDayLiteral / decimalLiteral
 *                  / stringLiteral / durationLiteral / enumLiteral / binaryLiteral / geographyLiteral / geometryLiteral
 *
 * Takes nothing if no literal starts here.
 */
export function parseLiteral(scanner: Scanner): Literal | undefined {
  const start = scanner.position;
  if (scanner.peek() === "'") return literalOf(scanner, 'string', parseQuoted(scanner), start);
  if (scanner.lookingAt(NUMBER_START)) return parseNumeric(scanner);
  const uuid = scanner.text[start + 8] === '-' ? scanner.match(UUID) : undefined;
  if (uuid !== undefined) return literalOf(scanner, 'uuid', uuid, start);
  const special = scanner.match(NOT_A_NUMBER);
  if (special !== undefined) return literalOf(scanner, 'float', special, start);

  const word = scanner.qualifiedName();
  if (word === undefined) return undefined;
  if (scanner.peek() === "'") return parsePrefixed(scanner, word, start);
  const keyword = word.toLowerCase();
  if (keyword === 'null') return literalOf(scanner, 'null', keyword, start);
  if (keyword === 'true' || keyword === 'false') return literalOf(scanner, 'boolean', keyword, start);
  scanner.position = start;
  return undefined;
}

function parseNumeric(scanner: Scanner): Literal {
  const start = scanner.position;
  for (const [type, pattern] of NUMERIC) {
    const text = scanner.match(pattern);
    if (text === undefined) continue;
    return literalOf(
      scanner,
      type,
      type === 'datetime' ? text.replace(' ', '+').toUpperCase() : text.replace(' ', '+'),
      start,
    );
  }
  throw scanner.lookingAt(DATE_START)
    ? scanner.error('Malformed date or time', ' Write 2024-01-31, or 2024-01-31T09:30:00Z with its zone.')
    : scanner.error('Malformed number');
}

/** ( "duration" / "binary" / "geography" / "geometry" / qualifiedEnumTypeName ) SQUOTE value SQUOTE */
function parsePrefixed(scanner: Scanner, prefix: string, start: number): Literal {
  const text = parseQuoted(scanner);
  const checked = (type: LiteralType, isValid: boolean, example: string): Literal => {
    if (!isValid) throw scanner.error(`Malformed ${prefix} value`, ` Write it like ${example}.`, start);
    return literalOf(scanner, type, text, start);
  };
  switch (prefix.toLowerCase()) {
    case 'duration':
      return checked('duration', DURATION.test(text), "duration'P1DT2H30M'");
    case 'binary':
      return checked('binary', BASE64_URL.test(text), "binary'T0RhdGE', in base64url");
    case 'geography':
    case 'geometry':
      scanner.parsing.unsupported('A geographic or geometric value');
      return checked('string', GEO_VALUE.test(text), `${prefix}'SRID=0;Point(1 2)'`);
  }
  if (!prefix.includes('.')) {
    const advice = ' Dates, times and GUIDs take no prefix or quotes; an operator needs a space after it.';
    throw scanner.error(`Unknown literal prefix '${prefix}'`, advice, start);
  }
  const members = text.split(',');
  if (members.length > 1) scanner.parsing.unsupported('A combination of enumeration flags');
  const isValid = members.every((member) => ENUM_MEMBER.test(member));
  return checked('enum', isValid, `${prefix}'Member'`);
}
