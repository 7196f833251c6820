import { ApiError, badInput } from '../../errors';
import { limitExceeded, type Limits } from '../../limits';
import type { LiteralType } from '../expression';
import type { Given } from '../input';

export interface ParseOptions {
  /** The text of each parameter alias, by its name without `@`. An alias that has none is null. */
  readonly aliases?: ReadonlyMap<string, string>;
  /** Sees each literal, in order, and may put an input in its place. */
  readonly lift?: (text: string, type: LiteralType) => Given<string>;
}

/** odataIdentifier = identifierLeadingCharacter *127identifierCharacter */
const IDENTIFIER = /[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}\p{Pc}\p{Cf}]{0,127}/uy;
const NEXT_TOKEN = /[\p{L}\p{N}_$@.]{1,30}|[^]/uy;

/** What all the texts of one request share: the limits, and how much of them is used. */
export class Parsing {
  /** The aliases being substituted, outermost first. */
  readonly openAliases: string[] = [];
  private depth = 0;
  private nodes = 0;
  private substituted = 0;
  private firstUnsupported: string | undefined;

  constructor(
    readonly limits: Limits,
    readonly options: ParseOptions = {},
  ) {}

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

  /** Applies a rule that must use up the text. */
  whole<T>(rule: (scanner: Scanner) => T): T {
    this.skipSpace();
    const result = rule(this);
    this.skipSpace();
    if (!this.atEnd) throw this.error(`Unexpected ${this.describeNext()}`);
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

  private describeNext(): string {
    NEXT_TOKEN.lastIndex = this.position;
    const token = NEXT_TOKEN.exec(this.text)?.[0];
    return token === undefined ? 'the end' : `'${token}'`;
  }
}
