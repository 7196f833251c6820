import { badInput } from '../../errors';
import { limitExceeded } from '../../limits';
import type { Given } from '../../query/input';
import { didYouMean } from '../../query/suggest';
import { parseCommonExpression } from '../../query/syntax/expression-parser';
import { parseSearch } from '../../query/syntax/parse-search';
import type { Parsing, Scanner } from '../../query/syntax/scanner';
import { parseApply } from './parse-apply';
import { parseComputed, parseOrdering, parseWholeNumber } from './parse-items';
import type { ExpandItem, OptionName, OptionValues, QueryOptions, SelectItem } from './syntax';

const REST = /[^]+/y;
const BOOLEAN = /true|false/iy;
const OPTION_NAME = /[$@]?[\p{L}_][\p{L}\p{N}_]*(?==)/uy;
const ANNOTATION = /@[\p{L}\p{N}_.]+(?:#[\p{L}\p{N}_]+)?/uy;
const PARAMETER_NAMES = /\([\p{L}\p{N}_,]+\)/uy;
const FORMAT = /(?:json|xml|atom)(?:;[^]*)?$|[^/]+\/[^]+/iy;

function required(scanner: Scanner, pattern: RegExp, what: string): string {
  const text = scanner.match(pattern);
  if (text === undefined) throw scanner.expected(what);
  return text;
}

const PARSERS: { readonly [Name in OptionName]-?: (scanner: Scanner) => OptionValues[Name] } = {
  filter: parseCommonExpression,
  search: parseSearch,
  orderby: (scanner) => scanner.separated(',', () => parseOrdering(scanner)),
  skip: parseWholeNumber,
  top: parseWholeNumber,
  count: (scanner) => required(scanner, BOOLEAN, 'true or false').toLowerCase() === 'true',
  select: (scanner) => scanner.separated(',', () => parseSelectItem(scanner)),
  expand: (scanner) => scanner.separated(',', () => parseExpandItem(scanner)),
  compute: (scanner) => scanner.separated(',', () => parseComputed(scanner)),
  apply: parseApply,
  skiptoken: parseToken,
  format: (scanner) => required(scanner, FORMAT, 'json, xml or a media type'),
  id: (scanner) => required(scanner, REST, "an entity's URL"),
};

/** Options that are valid but not supported, with the form of their values. */
const UNSUPPORTED: ReadonlyMap<string, RegExp> = new Map([
  ['levels', /[1-9]\d*|max/iy],
  ['index', /-?\d+/y],
  ['schemaversion', /\*|[\w.~-]+/y],
  ['deltatoken', REST],
]);

const SYSTEM_OPTIONS = new Set([...Object.keys(PARSERS), ...UNSUPPORTED.keys()]);
const COUNT_OPTIONS = ['filter', 'search'];
const REF_OPTIONS = [...COUNT_OPTIONS, 'orderby', 'skip', 'top', 'count'];
const SELECT_OPTIONS = [...REF_OPTIONS, 'select', 'compute', '@'];
const OPTIONS_BY_FORM: Readonly<Record<ExpandItem['form'], readonly string[]>> = {
  $count: COUNT_OPTIONS,
  $ref: REF_OPTIONS,
  entities: [...SELECT_OPTIONS, 'expand', 'levels', 'apply'],
};

/** The lower-case name of a system query option, which may be written in any case and without its `$`. */
export function systemOptionName(written: string): string | undefined {
  const hasPrefix = written.startsWith('$');
  const name = (hasPrefix ? written.slice(1) : written).toLowerCase();
  if (SYSTEM_OPTIONS.has(name)) return name;
  if (!hasPrefix) return undefined;
  const known = [...SYSTEM_OPTIONS].map((option) => `$${option}`);
  const advice = name === 'inlinecount' ? ' Use $count=true.' : didYouMean(`$${name}`, known);
  throw badInput(`Unknown query option '${written}'.${advice}`);
}

/** Collects the options of a URL, or of one item of `$expand` or `$select`. */
export class OptionsBuilder {
  private readonly values: OptionValues = {};
  private readonly written = new Map<string, string>();

  constructor(private readonly parsing: Parsing) {}

  /** Parses the value of the system option `name`. */
  parse(name: string, scanner: Scanner): void {
    const start = scanner.position;
    if (this.written.has(name)) throw scanner.error(`'$${name}' is given more than once`);
    const unsupported = UNSUPPORTED.get(name);
    if (unsupported) {
      required(scanner, unsupported, `a value for $${name}`);
      this.parsing.unsupported(`$${name}`);
    } else {
      (this.values as Record<string, unknown>)[name] = PARSERS[name as OptionName](scanner);
    }
    this.written.set(name, scanner.text.slice(start, scanner.position));
  }

  build(): QueryOptions {
    return Object.assign(this.values, {
      written: this.parsing.carry<ReadonlyMap<string, string>>(this.written),
    });
  }
}

/** skiptoken = "$skiptoken" EQ 1*qchar-no-AMP */
function parseToken(scanner: Scanner): Given<string> {
  const start = scanner.position;
  return scanner.lift(required(scanner, REST, 'a token'), 'token', start);
}

/** [ OPEN option *( SEMI option ) CLOSE ], where `@` among the allowed names stands for an alias */
function parseNestedOptions(scanner: Scanner, allowed: readonly string[]): QueryOptions {
  const { parsing } = scanner;
  const builder = new OptionsBuilder(parsing);
  const option = (): void => {
    const start = scanner.position;
    const written = required(scanner, OPTION_NAME, "an option, such as '$select=',");
    const name = written.startsWith('@') ? '@' : systemOptionName(written);
    if (name === undefined || !allowed.includes(name)) {
      throw scanner.error(`The option '${written}' cannot be used`, '', start);
    }
    scanner.expect('=');
    if (name === '@') {
      parseCommonExpression(scanner);
      parsing.unsupported('An alias defined inside $expand or $select');
    } else {
      builder.parse(name, scanner);
    }
  };
  if (scanner.peek() === '(') {
    const { usesOfIt } = parsing;
    scanner.enclosed('(', ')', () => scanner.separated(';', option));
    // Here $it is the entity of the resource path, which a next link for the nested rows could not name.
    if (parsing.usesOfIt > usesOfIt) parsing.unsupported('$it inside $expand or $select');
  }
  return builder.build();
}

/** segment *( "/" segment ), up to a `*` or a segment that starts with `$` */
function parseItemPath(scanner: Scanner): string[] {
  const { parsing } = scanner;
  const path: string[] = [];
  do {
    if (scanner.take('*')) return [...path, '*'];
    const name = scanner.match(ANNOTATION) ?? scanner.qualifiedName();
    if (name === undefined) throw scanner.expected('a property');
    if (scanner.take('.*') || /[.@]/.test(name)) {
      parsing.unsupported(`A type, operation or annotation ('${name}') in $select or $expand`);
    }
    if (path.push(name) > parsing.limits.depth) {
      throw limitExceeded(parsing.limits, 'depth', 'The path is too long', 'Shorten it.');
    }
  } while (!scanner.sees('/$') && scanner.take('/'));
  return path;
}

/** selectItem = STAR / selectPath [ OPEN selectOption *( SEMI selectOption ) CLOSE ] / operation */
function parseSelectItem(scanner: Scanner): SelectItem {
  scanner.parsing.countProperty();
  const path = parseItemPath(scanner);
  if (scanner.match(PARAMETER_NAMES)) scanner.parsing.unsupported('A function in $select');
  if (scanner.peek() !== '(' || path.at(-1) === '*') return { path };
  const { select, written } = parseNestedOptions(scanner, SELECT_OPTIONS);
  if (written.value.size > (select ? 1 : 0))
    scanner.parsing.unsupported('Any option but $select inside $select');
  return { path, select };
}

/** expandItem = "$value" / expandPath [ ref / count ] [ OPEN expandOption *( SEMI expandOption ) CLOSE ] */
function parseExpandItem(scanner: Scanner): ExpandItem {
  scanner.parsing.countProperty();
  const isStream = scanner.take('$value');
  const [name = '', ...rest] = isStream ? [] : parseItemPath(scanner);
  if (isStream) scanner.parsing.unsupported('$expand=$value');
  if (rest.length > 0) {
    scanner.parsing.unsupported(`A path in $expand, in place of ${name}($expand=${rest.join('/')}),`);
  }
  const isAll = (rest.at(-1) ?? name) === '*';
  const form = scanner.take('/$ref') ? '$ref' : !isAll && scanner.take('/$count') ? '$count' : 'entities';
  return { name, form, options: parseNestedOptions(scanner, isAll ? ['levels'] : OPTIONS_BY_FORM[form]) };
}
