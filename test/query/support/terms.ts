import type { Random } from '../../../seeds/random';
import { and, apply, comparable, COMPARISONS, not, or, type Truth, type Value } from './semantics';
import { ENUMS, SHAPES, times, VALUES, type Kind, type Row, type ShapeName } from './world';

/** The row that each path starts from, by its prefix. */
type Bindings = Record<string, Row | null>;
type Scope = Record<string, ShapeName>;

/** OData text, with its meaning. */
export interface Term {
  readonly text: string;
  value(rows: Bindings): Value;
}

export interface Dice {
  /** Chooses the structure of a query. */
  readonly form: Random;
  /** Chooses its values, so that one structure can be run with many. */
  readonly values: Random;
  readonly readsSalary: boolean;
  /** Also writes what may fail on some row: division by a field, and overflow. */
  readonly mayFail?: boolean;
}

export function fieldsOf(dice: Dice, shape: ShapeName): [string, Kind][] {
  return Object.entries(SHAPES[shape].fields).filter(([name]) => name !== 'salary' || dice.readsSalary);
}

export const isOrdered = (kind: Kind): boolean => kind !== 'json' && kind !== 'binary';
export const operatorsFor = (kind: Kind): string[] =>
  kind in ENUMS ? ['eq', 'ne'] : Object.keys(COMPARISONS);

const NULL: Term = { text: 'null', value: () => null };
const constant = (value: number): Term => ({ text: String(value), value: () => value });
const meaning = (name: string, terms: Term[]) => (rows: Bindings) =>
  apply(name, ...terms.map((term) => term.value(rows)));
const call = (name: string, ...terms: Term[]): Term => ({
  text: `${name}(${terms.map(({ text }) => text).join()})`,
  value: meaning(name, terms),
});
const infix = (a: Term, word: string, b: Term, name = word): Term => ({
  text: `(${a.text} ${word} ${b.text})`,
  value: meaning(name, [a, b]),
});

/** Writes random, well-typed `$filter` expressions. */
export class Terms {
  private readonly form: Random;

  constructor(
    private readonly dice: Dice,
    private readonly scope: Scope,
  ) {
    this.form = dice.form;
  }

  condition(depth: number): Term {
    const { form } = this;
    const choice = form.int(0, depth > 0 ? 13 : 6);
    if (choice <= 3) return this.comparison(depth);
    if (choice === 4)
      return call(form.pick(['contains', 'startswith', 'endswith']), this.of('string', depth), this.part());
    if (choice === 5) return this.membership(depth);
    if (choice === 6) return this.field('boolean') ?? this.missing();
    if (choice === 7) return this.missing();
    if (choice <= 9) return this.lambda(depth - 1);
    const a = this.condition(depth - 1);
    if (choice === 10) return { text: `(not ${a.text})`, value: (rows) => not(a.value(rows) as Truth) };
    const b = this.condition(depth - 1);
    if (choice === 11)
      return this.compare(a, form.pick(['eq', 'ne', 'ge']), form.pick([b, this.literal('boolean'), NULL]));
    const [word, join] = form.pick([['and', and] as const, ['or', or] as const]);
    return {
      text: `(${a.text} ${word} ${b.text})`,
      value: (rows) => join([a.value(rows), b.value(rows)] as Truth[]),
    };
  }

  private compare(a: Term, word: string, b: Term): Term {
    return {
      text: `(${a.text} ${word} ${b.text})`,
      value: (rows) => COMPARISONS[word](a.value(rows), b.value(rows)),
    };
  }

  private kind(): Kind {
    const kinds = fieldsOf(this.dice, this.form.pick(Object.values(this.scope))).map(([, kind]) => kind);
    return this.form.pick(kinds.filter(isOrdered));
  }

  private comparison(depth: number): Term {
    const { form } = this;
    const kind = this.kind();
    const otherKind = ['int', 'decimal', 'float'].includes(kind)
      ? form.pick<Kind>([kind, 'int', 'decimal'])
      : kind;
    const other = form.chance(0.1)
      ? NULL
      : form.chance(0.6)
        ? this.literal(otherKind)
        : this.of(otherKind, depth - 1);
    const [subject, word] = [this.of(kind, depth), form.pick(operatorsFor(kind))];
    return form.chance(0.8) ? this.compare(subject, word, other) : this.compare(other, word, subject);
  }

  private membership(depth: number): Term {
    const kind = this.kind();
    const subject = this.of(kind, depth);
    const items = times(this.form.int(1, 4), () => (this.form.chance(0.15) ? NULL : this.literal(kind)));
    return {
      text: `(${subject.text} in (${items.map(({ text }) => text).join()}))`,
      value: (rows) => items.some((item) => COMPARISONS.eq(subject.value(rows), item.value(rows))),
    };
  }

  /** A path over to-one relations, to a row that may be missing. */
  private start(): { prefix: string; shape: ShapeName; row: (rows: Bindings) => Row | null } {
    const [root, first] = this.form.pick(Object.entries(this.scope));
    const steps: string[] = [];
    let shape = first;
    while (Object.keys(SHAPES[shape].one).length > 0 && steps.length < 3 && this.form.chance(0.3)) {
      steps.push(this.form.pick(Object.keys(SHAPES[shape].one)));
      shape = SHAPES[shape].one[steps.at(-1) ?? ''];
    }
    const prefix = root + steps.map((step) => `${step}/`).join('');
    return { prefix, shape, row: (rows) => steps.reduce((row, step) => row?.[step] ?? null, rows[root]) };
  }

  private member(
    sort: 'one' | 'many',
  ): { text: string; target: ShapeName; value: (rows: Bindings) => Row | null } | undefined {
    const { prefix, shape, row } = this.start();
    const members = Object.entries(SHAPES[shape][sort]);
    if (members.length === 0) return undefined;
    const [name, target] = this.form.pick(members);
    return { text: prefix + name, target, value: (rows) => row(rows)?.[name] ?? null };
  }

  private missing(): Term {
    const one = this.member('one');
    if (!one) return this.comparison(0);
    return this.compare(
      { text: one.text, value: (rows) => one.value(rows) && true },
      this.form.pick(['eq', 'ne']),
      NULL,
    );
  }

  private lambda(depth: number): Term {
    const many = this.member('many');
    if (!many) return this.comparison(depth);
    if (this.form.chance(0.15)) {
      return { text: `${many.text}/any()`, value: (rows) => many.value(rows)?.some(() => true) ?? null };
    }
    const name = `v${depth}`;
    const outer = this.form.chance(0.4) ? this.scope : {};
    const body = new Terms(this.dice, { ...outer, [`${name}/`]: many.target }).condition(depth);
    const [word, method] = this.form.pick([
      ['any', 'some'],
      ['all', 'every'],
    ]);
    return {
      text: `${many.text}/${word}(${name}:${body.text})`,
      value: (rows) =>
        many.value(rows)?.[method]((item: Row) => body.value({ ...rows, [`${name}/`]: item }) === true) ??
        null,
    };
  }

  private field(kind: Kind): Term | undefined {
    const { prefix, shape, row } = this.start();
    const fields = fieldsOf(this.dice, shape).filter(([, other]) => other === kind);
    if (fields.length === 0) return kind in ENUMS ? this.field(kind) : undefined;
    const [name] = this.form.pick(fields);
    return { text: prefix + name, value: (rows) => comparable(kind, row(rows)?.[name]) };
  }

  private literal(kind: Kind, value: unknown = this.dice.values.pick<unknown>(VALUES[kind])): Term {
    const isQuoted = kind === 'string' || kind in ENUMS;
    const text = isQuoted
      ? `'${String(value).replaceAll("'", "''")}'`
      : String(value) + (kind === 'float' ? 'e0' : '');
    return { text, value: () => comparable(kind, value) };
  }

  private part(): Term {
    return this.form.chance(0.2)
      ? this.of('string', 0)
      : this.literal('string', partOfText(this.dice.values));
  }

  private of(kind: Kind, depth: number): Term {
    const derived = depth > 0 && this.form.chance(0.6) ? this.derived(kind, depth - 1) : undefined;
    return derived ?? this.field(kind) ?? this.literal(kind);
  }

  private derived(kind: Kind, depth: number): Term | undefined {
    const { form, dice } = this;
    const of = (other: Kind): Term => this.of(other, depth);
    const operand = (other: Kind): Term => (form.chance(0.5) ? this.literal(other) : of(other));
    const small = (min: number): Term => constant(dice.values.int(min, 4));
    const divisor = (): Term => (dice.mayFail ? of('int') : constant(dice.values.pick([-4, 2, 8])));
    const sum = (): Term =>
      infix(of(kind), form.pick(['add', 'sub', 'mul']), operand(form.pick([kind, 'int'])));
    const rounded = (): Term => call(form.pick(['round', 'floor', 'ceiling']), of(kind));
    const forms: Partial<Record<Kind, (() => Term | undefined)[]>> = {
      string: [
        () => call(form.pick(['tolower', 'toupper', 'trim']), of('string')),
        () => call('concat', of('string'), operand('string')),
        () => call('substring', of('string'), small(-3)),
        () => call('substring', of('string'), small(0), small(0)),
      ],
      int: [
        sum,
        () => infix(of('int'), 'div', divisor(), 'wholeDiv'),
        () => infix(of('int'), 'mod', divisor()),
        () =>
          dice.mayFail ? infix(of('int'), 'mul', { text: '9007199254740993', value: () => null }) : undefined,
        () => call('length', of('string')),
        () => call('indexof', of('string'), this.part()),
        () => call(form.pick(['year', 'month', 'day']), of(form.pick(['date', 'datetime']))),
        () => call(form.pick(['hour', 'minute', 'second']), of(form.pick(['time', 'datetime']))),
        () => this.count(),
        () => this.count(),
        () => {
          const term = of('int');
          return { text: `(-(${term.text}))`, value: meaning('negate', [term]) };
        },
      ],
      decimal: [
        sum,
        rounded,
        () => infix(of('decimal'), 'div', divisor()),
        () => infix(of('int'), 'divby', divisor(), 'div'),
        () => infix(of('decimal'), 'mod', divisor()),
      ],
      float: [sum, rounded, () => infix(of('float'), 'div', divisor())],
      date: [() => call('date', of('datetime'))],
    };
    return forms[kind] && form.pick(forms[kind])();
  }

  private count(): Term | undefined {
    const many = this.member('many');
    return many && { text: `${many.text}/$count`, value: (rows) => many.value(rows)?.length ?? null };
  }
}

export function partOfText(random: Random): string {
  const characters = Array.from(random.pick(VALUES.string));
  const start = random.pick([0, 0, random.int(0, characters.length)]);
  return characters.slice(start, start + random.int(1, 3)).join('');
}
