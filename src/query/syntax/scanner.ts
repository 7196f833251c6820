import { ApiError, badInput } from '../../errors';
import { limitExceeded, type Limits } from '../../limits';
import { type Given, PlanInput } from '../input';

export interface ParseOptions {
  /** The text of each parameter alias, by its name without `@`. An alias that has none is null. */
  readonly aliases?: ReadonlyMap<string, string>;
  /** Puts a `PlanInput` in the place of each value, so that texts of one shape can share a plan. */
  readonly liftValues?: boolean;
}

/** odataIdentifier = identifierLeadingCharacter *127identifierCharacter */
const IDENTIFIER = /[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}\p{Pc}\p{Cf}]{0,127}/uy;
const NEXT_TOKEN = /[\p{L}\p{N}_$@.]{1,30}|[^]/uy;

function inputAt<T>(index: number, value: T): PlanInput<T> {
  return new PlanInput(value, (request) => (request.variables as T[])[index] as T);
}

export function checkFieldCount(count: number, limits: Limits): void {
  if (count <= limits.fields) return;
  throw limitExceeded(
    limits,
    'fields',
    'The request selects too many properties',
    'Select and expand fewer.',
  );
}

/** What all the texts of one request share: the limits, and how much of them is used. */
export class Parsing {
  /** The aliases being substituted, outermost first. */
  readonly openAliases: string[] = [];
  /** The lifted values, which a request gives as its `variables`. */
  readonly values: unknown[] = [];
  /** The texts without their lifted values. Equal shapes give equal trees, with inputs in the same places. */
  shape = '';
  /** How often `$it` has been named, whose meaning depends on where the expression stands. */
  usesOfIt = 0;
  private depth = 0;
  private nodes = 0;
  private properties = 0;
  private substituted = 0;
  private firstUnsupported: string | undefined;

  constructor(
    readonly limits: Limits,
    readonly options: ParseOptions = {},
  ) {}

  get isNested(): boolean {
    return this.depth > 0;
  }

  /** An input for a value that differs between requests of one shape. */
  carry<T>(value: T): PlanInput<T> {
    return inputAt(this.values.push(value) - 1, value);
  }

  descend(): void {
    if (++this.depth <= this.limits.nesting) return;
    throw limitExceeded(this.limits, 'nesting', 'The expression is nested too deeply', 'Flatten it.');
  }

  ascend(levels = 1): void {
    this.depth -= levels;
  }

  countNode(): void {
    if (++this.nodes <= this.limits.filterNodes) return;
    const advice = "Use fewer, or 'in' for a list of values.";
    throw limitExceeded(this.limits, 'filterNodes', 'There are too many conditions and operators', advice);
  }

  countProperty(): void {
    checkFieldCount(++this.properties, this.limits);
  }

  /** Aliases that use each other can double at each step, so their expansion is capped like a body. */
  countSubstitution(text: string): void {
    this.countNode();
    this.substituted += text.length;
    if (this.substituted <= this.limits.bodyBytes) return;
    throw limitExceeded(this.limits, 'bodyBytes', 'The parameter aliases expand too far', 'Use fewer.');
  }

  /** Notes valid syntax that we do not evaluate. Parsing goes on, so that a syntax error after it wins. */
  unsupported(what: string): void {
    this.firstUnsupported ??= what;
  }

  finish(): void {
    if (this.firstUnsupported === undefined) return;
    throw new ApiError('NOT_IMPLEMENTED', `${this.firstUnsupported} is not supported.`);
  }
}

/** A position in decoded text, with the small steps that every grammar rule is made of. */
export class Scanner {
  position = 0;
  /** How much of the text the shape accounts for. */
  private shaped = 0;

  constructor(
    readonly text: string,
    readonly parsing: Parsing,
    /** Where the text came from, such as `$filter`, for error messages. */
    readonly source?: string,
  ) {}

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** The next character, or '' at the end. */
  peek(): string {
    return this.text.charAt(this.position);
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.position);
  }

  take(token: string): boolean {
    if (!this.sees(token)) return false;
    this.position += token.length;
    return true;
  }

  expect(token: string): void {
    if (!this.take(token)) throw this.expected(`'${token}'`);
  }

  /** The pattern must be sticky. */
  lookingAt(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    return pattern.test(this.text);
  }

  /** Takes what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    if (!this.lookingAt(pattern)) return undefined;
    const start = this.position;
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  /** Line breaks count as space too, for expressions written in GraphQL block strings. */
  skipSpace(): boolean {
    const start = this.position;
    for (;;) {
      const code = this.text.charCodeAt(this.position);
      if (code !== 32 && code !== 9 && code !== 10 && code !== 13) return this.position > start;
      this.position++;
    }
  }

  /** Takes a token with any space around it, or nothing. */
  takeSpaced(token: string): boolean {
    const start = this.position;
    this.skipSpace();
    if (this.take(token)) {
      this.skipSpace();
      return true;
    }
    this.position = start;
    return false;
  }

  /** Takes RWS word RWS, in any letter case, or nothing. */
  takeKeyword(word: string): boolean {
    const start = this.position;
    if (this.skipSpace() && this.identifier()?.toLowerCase() === word && this.skipSpace()) return true;
    this.position = start;
    return false;
  }

  identifier(): string | undefined {
    return this.match(IDENTIFIER);
  }

  /** [ namespace "." ] odataIdentifier */
  qualifiedName(): string | undefined {
    const start = this.position;
    if (this.identifier() === undefined) return undefined;
    let end = this.position;
    while (this.take('.') && this.identifier() !== undefined) end = this.position;
    this.position = end;
    return this.text.slice(start, end);
  }

  /** item *( BWS separator BWS item ) */
  separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.takeSpaced(separator)) items.push(item());
    return items;
  }

  /** open BWS inside BWS close, as one level of nesting. */
  enclosed<T>(open: string, close: string, inside: () => T): T {
    this.expect(open);
    this.parsing.descend();
    this.skipSpace();
    const result = inside();
    this.skipSpace();
    this.expect(close);
    this.parsing.ascend();
    return result;
  }

  /** Gives the value of the text from `start` to here, as an input if values are being lifted. */
  lift<T>(value: T, type: string, start: number): Given<T> {
    if (!this.parsing.options.liftValues) return value;
    this.addToShape(start, type);
    return this.parsing.carry(value);
  }

  /** Applies a rule that must use up the text. */
  whole<T>(rule: (scanner: Scanner) => T): T {
    this.skipSpace();
    const result = rule(this);
    this.skipSpace();
    if (!this.atEnd) throw this.error(`Unexpected ${this.describeNext()}`);
    if (this.parsing.options.liftValues) this.addToShape(this.position, this.source ?? '');
    return result;
  }

  /** `advice` is empty or starts with a space. */
  error(problem: string, advice = '', position = this.position): ApiError {
    const source = this.source === undefined ? '' : ` of ${this.source}`;
    return badInput(`${problem} at position ${String(position)}${source}.${advice}`);
  }

  expected(what: string, advice = ''): ApiError {
    return this.error(`Expected ${what} but found ${this.describeNext()}`, advice);
  }

  private addToShape(end: number, mark: string): void {
    this.parsing.shape += `${String(end - this.shaped)}:${this.text.slice(this.shaped, end)}<${mark}>`;
    this.shaped = this.position;
  }

  private describeNext(): string {
    NEXT_TOKEN.lastIndex = this.position;
    const token = NEXT_TOKEN.exec(this.text)?.[0];
    return token === undefined ? 'the end' : `'${token}'`;
  }
}
