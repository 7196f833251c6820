/** Answers queries from rows in memory, by the documented meaning and with none of the engine's code. */
import { and, apply, comparable, COMPARISONS, not, or, order, type Truth, type Value } from './semantics';
import { SHAPES, type Kind, type ResourceName, type Row, type ShapeName, type World } from './world';

/** A selected field. An `odata` filter in its arguments is a `Term`. */
export interface Selected {
  readonly name: string;
  readonly alias?: string;
  readonly args?: Row;
  readonly fields?: readonly Selected[];
}

function answerEach(fields: readonly Selected[] = [], answer: (field: Selected) => unknown): Row {
  return Object.fromEntries(fields.map((field) => [field.alias ?? field.name, answer(field)]));
}

function satisfies(kind: Kind, stored: unknown, { ignoreCase, ...conditions }: Row): Truth {
  const read = (value: unknown): Value =>
    ignoreCase ? apply('toupper', comparable(kind, value)) : comparable(kind, value);
  const value = read(stored);
  return and(
    Object.entries(conditions).map(([word, given]) => {
      if (word === 'isNull') return (value === null) === given;
      if (word === 'in' || word === 'notIn')
        return given.some((item: unknown) => COMPARISONS.eq(value, read(item))) === (word === 'in');
      return word in COMPARISONS
        ? COMPARISONS[word](value, read(given))
        : (apply(word.toLowerCase(), value, read(given)) as Truth);
    }),
  );
}

function combine(filter: Row, test: (name: string, given: Row) => Truth): Truth {
  const each = (name: string, given: Row): Truth => {
    if (name === 'not') return not(combine(given, test));
    if (name !== 'and' && name !== 'or') return test(name, given);
    return { and, or }[name](given.map((part: Row) => combine(part, test)));
  };
  return and(Object.entries(filter).map(([name, given]) => each(name, given)));
}

function matches(shape: ShapeName, row: Row | null, filter: Row): Truth {
  const { fields, one, many } = SHAPES[shape];
  return combine(filter, (name, given) => {
    const value = row?.[name] ?? null;
    if (name === 'odata') return given.value({ '': row });
    if (name in fields) return satisfies(fields[name], value, given);
    if (name in one) return given === null ? value === null : matches(one[name], value, given);
    return combine(given, (word, inner) => {
      if (word === 'count') return satisfies('int', value?.length, inner);
      if (value === null) return null;
      const hits = value.filter((item: Row) => matches(many[name], item, inner) === true).length;
      return word === 'all' ? hits === value.length : hits > 0 === (word === 'any');
    });
  });
}

function matching(shape: ShapeName, rows: Row[], { filter = {}, search = '' }: Row): Row[] {
  const has = (row: Row, word: string): boolean =>
    SHAPES[shape].search.some((name) => row[name]?.toLowerCase().includes(word));
  const words: string[] = search.toLowerCase().split(' ').filter(Boolean);
  return rows.filter((row) => matches(shape, row, filter) === true && words.every((word) => has(row, word)));
}

type SortKey = readonly [value: Value, direction: string];

function sortKey(shape: ShapeName, row: Row | null, key: Row): SortKey {
  const [[name, rest]] = Object.entries(key);
  const { fields, one } = SHAPES[shape];
  if (name in one) return sortKey(one[name], row?.[name], rest);
  return name in fields
    ? [comparable(fields[name], row?.[name]), rest]
    : [row?.[name].length ?? null, rest.count];
}

function sorted<Item>(items: Item[], keysOf: (item: Item) => SortKey[]): Item[] {
  return items.toSorted((a, b) => {
    const others = keysOf(b);
    const signs = keysOf(a).map(
      ([value, direction], index) => order(value, others[index][0]) * (direction === 'DESC' ? -1 : 1),
    );
    return signs.find((sign) => sign !== 0) ?? 0;
  });
}

/** All the rows of a collection, in their order. */
export function ordered(shape: ShapeName, rows: Row[], args: Row): Row[] {
  const keys: Row[] = [...(args.orderBy ?? []), ...SHAPES[shape].key.map((name) => ({ [name]: 'ASC' }))];
  return sorted(matching(shape, rows, args), (row) => keys.map((key) => sortKey(shape, row, key)));
}

/** Sums and averages are numbers here, whatever their type. */
function aggregate(shape: ShapeName, rows: Row[], word: string, name: string): [unknown, Kind] {
  const kind = SHAPES[shape].fields[name];
  const values = sorted(
    rows.map((row) => row[name]).filter((value) => value !== null),
    (value) => [[comparable(kind, value), 'ASC']],
  );
  if (word === 'min' || word === 'max') return [values.at(word === 'min' ? 0 : -1) ?? null, kind];
  if (values.length === 0) return [null, 'decimal'];
  const sum =
    kind === 'bigint'
      ? values.reduce((total, value) => total + BigInt(value), 0n)
      : values.reduce((total, value) => total + Number(value), 0);
  return [Number(sum) / (word === 'avg' ? values.length : 1), 'decimal'];
}

function summary(shape: ShapeName, rows: Row[], field: Selected): unknown {
  if (field.name === 'count') return rows.length;
  return answerEach(field.fields, ({ name }) => aggregate(shape, rows, field.name, name)[0]);
}

export function answerRow(shape: ShapeName, row: Row | null, fields?: readonly Selected[]): Row | null {
  const { one, many } = SHAPES[shape];
  if (row === null) return null;
  return answerEach(fields, (field) => {
    const value = row[field.name];
    if (field.name in one) return answerRow(one[field.name], value, field.fields);
    return field.name in many ? page(many[field.name], value, field) : value;
  });
}

function page(shape: ShapeName, all: Row[], { args = {}, fields }: Selected): Row {
  const { top = 100, skip = 0 } = args;
  const rows = ordered(shape, all, args);
  return answerEach(fields, (field) => {
    if (field.name === 'totalCount') return rows.length;
    if (field.name === 'hasNextPage') return rows.length > skip + top;
    if (field.name === 'aggregate') return answerEach(field.fields, (part) => summary(shape, rows, part));
    return rows.slice(skip, skip + top).map((row) => answerRow(shape, row, field.fields));
  });
}

function groupKey(shape: ShapeName, row: Row | null, fields?: readonly Selected[]): Row {
  return answerEach(fields, ({ name, args, fields: inner }) => {
    const value = row?.[name] ?? null;
    if (inner) return groupKey(SHAPES[shape].one[name], value, inner);
    if (!args?.by || value === null) return value;
    const kept = { YEAR: 4, MONTH: 7, DAY: 10 }[args.by as string] ?? 0;
    return value.slice(0, kept) + '0000-01-01T00:00:00.000Z'.slice(kept, value.length);
  });
}

/** The ascending order of each field under `key`. */
export function keyOrders(fields: readonly Selected[] = [], direction = 'ASC'): Row[] {
  return fields.flatMap(({ name, fields: inner }) =>
    (inner ? keyOrders(inner, direction) : [direction]).map((rest) => ({ [name]: rest })),
  );
}

function groups(shape: ShapeName, all: Row[], { args = {}, fields }: Selected): Row[] {
  const { top = 100, skip = 0, having = {}, orderBy = [] } = args;
  const keyFields = fields?.find(({ name }) => name === 'key')?.fields;
  const byKey = new Map<string, Row[]>();
  for (const row of matching(shape, all, args)) {
    const text = JSON.stringify(groupKey(shape, row, keyFields));
    byKey.set(text, [...(byKey.get(text) ?? []), row]);
  }
  const kept = [...byKey.values()].filter((rows) =>
    combine(having, (word, given) => {
      if (word === 'count') return satisfies('int', rows.length, given);
      return combine(given, (name, conditions) => {
        const [value, kind] = aggregate(shape, rows, word, name);
        return satisfies(kind, value, conditions);
      });
    }),
  );
  const keyOf = (rows: Row[], by: Row): SortKey => {
    const [[word, rest]] = Object.entries(by);
    if (word === 'count') return [rows.length, rest];
    if (word === 'key') return sortKey(shape, groupKey(shape, rows[0], keyFields), rest);
    const [[name, direction]] = Object.entries<string>(rest);
    const [value, kind] = aggregate(shape, rows, word, name);
    return [comparable(kind, value), direction];
  };
  const keys: Row[] = [...orderBy, ...keyOrders(keyFields).map((key) => ({ key }))];
  return sorted(kept, (rows) => keys.map((by) => keyOf(rows, by)))
    .slice(skip, skip + top)
    .map((rows) =>
      answerEach(fields, (field) =>
        field.name === 'key' ? groupKey(shape, rows[0], field.fields) : summary(shape, rows, field),
      ),
    );
}

/** The `data` of a query, given the linked rows that its caller can see. */
export function evaluate(world: World, roots: readonly Selected[]): Row {
  return answerEach(roots, (field) => {
    const [shape, { roots: names, key }] = Object.entries(SHAPES).find(([, { roots: own }]) =>
      own.includes(field.name.replace('Groups', '')),
    ) as [ResourceName, Row];
    if (field.name === names[1]) return page(shape, world[shape], field);
    if (field.name !== names[0]) return groups(shape, world[shape], field);
    const row = world[shape].find((other) => key.every((name: string) => other[name] === field.args?.[name]));
    return answerRow(shape, row ?? null, field.fields);
  });
}
