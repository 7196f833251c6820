import type { Random } from '../../../seeds/random';
import { keyOrders, type Selected } from './evaluator';
import { fieldsOf, isOrdered, operatorsFor, partOfText, Terms, type Dice } from './terms';
import { SHAPES, times, VALUES, type Kind, type ResourceName, type Row, type ShapeName } from './world';

const RESOURCES: ResourceName[] = [
  'Person',
  'Person',
  'Person',
  'Person',
  'Task',
  'Task',
  'Team',
  'Note',
  'Tag',
];
const NUMBERS: Kind[] = ['int', 'decimal', 'float'];
const EXTREMES: Kind[] = [...NUMBERS, 'bigint', 'string', 'date', 'datetime', 'time'];

const distinct = (fields: Selected[]): Selected[] => [
  ...new Map(fields.map((field) => [field.alias ?? field.name, field])).values(),
];

/** Writes random queries on the fixture. */
export class Queries {
  private readonly form: Random;
  private readonly values: Random;
  private aliases = 0;

  constructor(private readonly dice: Dice) {
    ({ form: this.form, values: this.values } = dice);
  }

  resource(): ResourceName {
    return this.form.pick(RESOURCES);
  }

  /** The keys of the rows that one filter keeps. */
  filtered(isText: boolean): Selected {
    const shape = this.resource();
    const filter = isText ? this.odata(shape, 3) : this.filter(shape, 2);
    const items = { name: 'items', fields: SHAPES[shape].key.map((name) => ({ name })) };
    return { name: SHAPES[shape].roots[1], args: { filter }, fields: [items] };
  }

  root(): Selected {
    const shape = this.resource();
    const { roots, key, fields } = SHAPES[shape];
    const choice = this.form.int(0, 9);
    if (choice < 3) return this.groups(shape);
    if (choice < 9) return this.page(roots[1], shape, 2);
    const args = Object.fromEntries(
      key.map((name) => [name, this.values.pick<unknown>(VALUES[fields[name]].slice(2, 7))]),
    );
    return { name: roots[0], alias: this.alias(), args, fields: this.row(shape, 2) };
  }

  conditions(shape: ShapeName): Row {
    const word = (): string => partOfText(this.values).replace(/[\s"]/g, '').toUpperCase();
    return {
      ...(this.form.chance(0.5) && { filter: this.filter(shape, 1) }),
      ...(this.form.chance(0.15) && { search: times(this.form.int(1, 2), word).join(' ') }),
    };
  }

  orderBy(shape: ShapeName): Row[] {
    return times(this.form.int(0, 3), () => this.orderKey(shape));
  }

  row(shape: ShapeName, depth: number): Selected[] {
    const { form } = this;
    const { one, many } = SHAPES[shape];
    const related = <Target>(members: Record<string, Target>): [string, Target][] =>
      Object.entries(members).filter(() => depth > 0 && form.chance(0.25));
    return distinct([
      ...times(form.int(1, 4), () => ({
        name: form.pick(fieldsOf(this.dice, shape))[0],
        alias: form.chance(0.2) ? this.alias() : undefined,
      })),
      ...related(one).map(([name, target]) => ({ name, fields: this.row(target, depth - 1) })),
      ...related(many).map(([name, target]) => this.page(name, target, depth - 1)),
    ]);
  }

  private alias(): string {
    return `a${this.aliases++}`;
  }

  private odata(shape: ShapeName, depth: number): Row {
    return { odata: new Terms(this.dice, { '': shape }).condition(depth) };
  }

  private field(shape: ShapeName, fits: (kind: Kind) => boolean): [string, Kind] | undefined {
    const fields = fieldsOf(this.dice, shape).filter(([, kind]) => fits(kind));
    return fields.length > 0 ? this.form.pick(fields) : undefined;
  }

  private scalarFilter(kind: Kind, pool: readonly unknown[] = VALUES[kind]): Row {
    const { form, values } = this;
    if (!isOrdered(kind) || form.chance(0.1)) return { isNull: values.chance(0.5) };
    const value = (nulls: number): unknown => (values.chance(nulls) ? null : values.pick(pool));
    const one = (): Row => {
      if (kind === 'string' && form.chance(0.4))
        return { [form.pick(['contains', 'startsWith', 'endsWith'])]: partOfText(values) };
      if (form.chance(0.25))
        return { [form.pick(['in', 'notIn'])]: times(values.int(0, 4), () => value(0.15)) };
      const word = form.pick(operatorsFor(kind));
      return { [word]: value(word === 'eq' || word === 'ne' ? 0.15 : 0) };
    };
    return {
      ...one(),
      ...(form.chance(0.15) && one()),
      ...(kind === 'string' && form.chance(0.3) && { ignoreCase: values.chance(0.7) }),
    };
  }

  private filter(shape: ShapeName, depth: number): Row {
    const { form } = this;
    const [ones, manys] = [Object.entries(SHAPES[shape].one), Object.entries(SHAPES[shape].many)];
    const choice = depth < 0 ? 0 : form.int(0, 11);
    const inner = (target = shape): Row => (form.chance(0.03) ? {} : this.filter(target, depth - 1));
    if (choice === 3) return { not: inner() };
    if (choice === 4)
      return { [form.pick(['and', 'or', 'or'])]: times(form.pick([0, 1, 2, 2, 2, 3]), () => inner()) };
    if (choice === 5) return { ...inner(), ...inner() };
    if (choice === 6 && shape !== 'Home') return this.odata(shape, 2);
    if ((choice === 7 || choice === 8) && ones.length > 0) {
      const [name, target] = form.pick(ones);
      return { [name]: form.chance(0.2) ? null : inner(target) };
    }
    if (choice >= 9 && manys.length > 0) {
      const [name, target] = form.pick(manys);
      const word = form.pick(['any', 'all', 'none', 'count']);
      return {
        [name]: { [word]: word === 'count' ? this.scalarFilter('int', [0, 1, 2, 3]) : inner(target) },
      };
    }
    const [name, kind] = form.pick(fieldsOf(this.dice, shape));
    return { [name]: this.scalarFilter(kind) };
  }

  private direction(): string {
    return (this.form.chance(0.8) ? this.form : this.values).pick(['ASC', 'DESC']);
  }

  private orderKey(shape: ShapeName): Row {
    const { form } = this;
    const [ones, manys] = [Object.entries(SHAPES[shape].one), Object.keys(SHAPES[shape].many)];
    if (ones.length > 0 && form.chance(0.25)) {
      const [name, target] = form.pick(ones);
      return { [name]: this.orderKey(target) };
    }
    if (manys.length > 0 && form.chance(0.15)) return { [form.pick(manys)]: { count: this.direction() } };
    return { [this.field(shape, isOrdered)?.[0] ?? '']: this.direction() };
  }

  private cut(): Row {
    return {
      ...(this.form.chance(0.6) && { top: this.values.pick([0, 1, 2, 3, 5, 8]) }),
      ...(this.form.chance(0.25) && { skip: this.values.int(0, 3) }),
    };
  }

  private aggregated(shape: ShapeName): { word: string; name: string; kind: Kind } {
    const word = this.form.pick(['sum', 'avg', 'min', 'max']);
    const field = this.field(shape, (kind) => (word.startsWith('m') ? EXTREMES : NUMBERS).includes(kind));
    return field ? { word, name: field[0], kind: field[1] } : this.aggregated(shape);
  }

  private summary(shape: ShapeName): Selected[] {
    const parts = times(this.form.int(0, 3), () => this.aggregated(shape));
    return distinct([
      { name: 'count' },
      ...parts.map(({ word, name }) => ({ name: word, fields: [{ name }] })),
    ]);
  }

  private page(name: string, shape: ShapeName, depth: number): Selected {
    const { form } = this;
    const parts: Selected[] = [
      ...(form.chance(0.85) ? [{ name: 'items', fields: this.row(shape, depth) }] : []),
      ...(form.chance(0.3) ? [{ name: 'hasNextPage' }] : []),
      ...(form.chance(0.2) ? [{ name: 'aggregate', fields: this.summary(shape) }] : []),
      ...(this.dice.mayFail && form.chance(0.3) ? [{ name: 'endCursor' }] : []),
    ];
    if (parts.length === 0 || form.chance(0.3)) parts.push({ name: 'totalCount' });
    const args = { ...this.conditions(shape), orderBy: this.orderBy(shape), ...this.cut() };
    return { name, alias: this.alias(), args, fields: parts };
  }

  private keyField(shape: ShapeName): Selected {
    const ones = Object.entries(SHAPES[shape].one);
    if (ones.length > 0 && this.form.chance(0.3)) {
      const [name, target] = this.form.pick(ones);
      return { name, fields: [this.keyField(target)] };
    }
    const [name, kind] = this.field(shape, isOrdered) as [string, Kind];
    return kind.startsWith('date') && this.form.chance(0.8)
      ? { name, args: { by: this.values.pick(['YEAR', 'MONTH', 'DAY']) } }
      : { name };
  }

  private groups(shape: ShapeName): Selected {
    const { form } = this;
    const key = distinct(times(form.int(1, 2), () => this.keyField(shape)));
    const measure = (of: (kind: Kind) => unknown): Row => {
      const { word, name, kind } = this.aggregated(shape);
      return form.chance(0.3)
        ? { count: of('int') }
        : { [word]: { [name]: of(word === 'avg' ? 'float' : kind) } };
    };
    const test = (): Row => measure((kind) => this.scalarFilter(kind));
    const order = (): Row =>
      form.chance(0.4)
        ? { key: form.pick(keyOrders(key, this.direction())) }
        : measure(() => this.direction());
    const args = {
      ...this.conditions(shape),
      ...(form.chance(0.4) && { having: form.pick([test(), { not: test() }, { or: [test(), test()] }]) }),
      orderBy: times(form.int(0, 2), order),
      ...this.cut(),
    };
    const fields = [{ name: 'key', fields: key }, ...this.summary(shape)];
    return { name: `${SHAPES[shape].roots[0]}Groups`, alias: this.alias(), args, fields };
  }
}
