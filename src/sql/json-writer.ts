import type { ScalarType } from '../model/scalar-type';
import { BOOLEAN, FALSE, INT } from '../query/logic';
import type { Json, Slice, Source } from '../query/plan';
import { alias, chain, EMPTY, join, literal, number, sql, type Sql } from './fragment';
import { CURSOR_MARK } from './marks';
import { Projection } from './projection';
import type { ValueWriter } from './value-writer';

/** JSON as fixed text, with a piece of SQL wherever the rows decide. */
type Template = readonly (string | Sql)[];

/** PostgreSQL passes at most 100 arguments to a function. */
const ARGUMENTS_PER_FORMAT = 90;

/** What the JSON inside a page is built from. */
interface PageContext {
  readonly slice: Slice;
  /** Writes values of the page's rows. */
  readonly rows: ValueWriter;
  /** Writes values for the SELECT that reads the table, and for subqueries of their own. */
  readonly outside: ValueWriter;
  readonly projection: Projection;
  /** Set if the page reads one row ahead, and so must number its rows. */
  readonly numbered?: { readonly position: Sql; readonly found: Sql };
}

/** Fills a template with `format`, which both databases have, and which takes null as no text. */
function fill(template: Template): Sql {
  const [only] = template;
  if (template.length === 1 && only !== undefined && typeof only !== 'string') return only;
  const calls: Sql[] = [];
  let pattern = '';
  let values: Sql[] = [];
  for (const [index, piece] of template.entries()) {
    pattern += typeof piece === 'string' ? piece.replaceAll('%', '%%') : '%s';
    if (typeof piece !== 'string') values.push(piece);
    if (values.length < ARGUMENTS_PER_FORMAT && index < template.length - 1) continue;
    calls.push(sql`format(${join([literal(pattern), ...values])})`);
    [pattern, values] = ['', []];
  }
  return calls.length === 1 ? join(calls) : chain(calls, sql` || `);
}

function usesKind(json: Json, kinds: readonly Json['kind'][]): boolean {
  return json.kind === 'object'
    ? json.properties.some((each) => usesKind(each.json, kinds))
    : kinds.includes(json.kind);
}

function topOf({ top }: Slice, values: ValueWriter): Sql | undefined {
  return typeof top === 'number' ? number(top) : top && values.value(top);
}

/** Writes the SQL that builds a plan's JSON as text, in the final form of the response. */
export class JsonWriter {
  /** Whether the text holds values that `finishMarkedValues` must finish. */
  hasMarks = false;

  /** A SELECT whose one value is the JSON. It has no row where the JSON is null. */
  select(json: Json, values: ValueWriter): Sql {
    if (json.kind === 'page' && usesKind(json.json, ['items', 'hasNextPage', 'endCursor'])) {
      return this.page(json.source, json.slice, json.json, values);
    }
    if (json.kind !== 'row') return sql`SELECT ${fill(this.template(json, values))}`;
    const limit = json.source.single ? EMPTY : sql` LIMIT 1`;
    return sql`SELECT ${fill(this.template(json.json, values))} ${values.from(json.source)}${limit}`;
  }

  /** The JSON as a value, for a place that has its rows already. */
  text(json: Json, values: ValueWriter): Sql {
    return fill(this.template(json, values));
  }

  private template(json: Json, values: ValueWriter, page?: PageContext): Template {
    switch (json.kind) {
      case 'constant':
        return [JSON.stringify(json.value)];
      case 'value':
        return [this.scalar(values, values.value(json.value), json.value.type, json.exact)];
      case 'object': {
        const properties = json.properties.flatMap(({ key, json: inner }, index) => [
          `${index === 0 ? '' : ','}${JSON.stringify(key)}:`,
          ...this.template(inner, values, page),
        ]);
        const object = ['{', ...properties, '}'];
        if (!json.nullWhen) return object;
        return [sql`CASE WHEN ${values.condition(json.nullWhen)} THEN 'null' ELSE ${fill(object)} END`];
      }
      case 'row':
        return json.source.where === FALSE
          ? ['null']
          : [sql`coalesce((${this.select(json, values)}), 'null')`];
      case 'page':
        if (!usesKind(json.json, ['items', 'hasNextPage', 'endCursor']))
          return this.template(json.json, values);
        return [sql`(${this.select(json, values)})`];
      case 'summary':
        return this.template(json.json, values);
      default:
        if (!page) throw new Error(`A plan has '${json.kind}' outside a page.`);
        return this.pagePart(json, page);
    }
  }

  private scalar({ dialect }: ValueWriter, value: Sql, type: ScalarType, exact = false): Sql {
    this.hasMarks ||= type.kind === 'binary' && dialect.marksBinary;
    return dialect.json(value, type, exact);
  }

  private page(source: Source, slice: Slice, json: Json, outside: ValueWriter): Sql {
    const { dialect } = outside;
    const row = alias(source.row);
    const projection = new Projection(source.row);
    const looksAhead = usesKind(json, ['hasNextPage', 'endCursor']);
    const numbered = looksAhead
      ? { position: sql`${row}."#position"`, found: sql`${row}."#found"` }
      : undefined;
    const context = { slice, rows: outside.through(source.row, projection), outside, projection, numbered };
    const result = fill(this.template(json, outside, context));

    const keys = slice.order.map(({ value, descending }) =>
      dialect.orderKey(outside.value(value), descending, value.nullable),
    );
    const order = keys.length > 0 ? sql` ORDER BY ${join(keys)}` : EMPTY;
    const top = topOf(slice, outside);
    const cut = dialect.cut(sql`SELECT ${projection.list()} ${outside.from(source, slice.after)}${order}`, {
      top: top && looksAhead ? sql`${top} + 1` : top,
      skip: slice.skip && outside.value(slice.skip),
      reach: slice.reach,
    });
    const rows = looksAhead
      ? sql`SELECT *, row_number() OVER () AS "#position", count(*) OVER () AS "#found" FROM (${cut}) ${row}`
      : cut;
    return sql`SELECT ${result} FROM (${rows}) ${row}`;
  }

  private pagePart(
    json: Json & { kind: 'items' | 'hasNextPage' | 'endCursor' },
    page: PageContext,
  ): Template {
    const { slice, rows, outside, numbered } = page;
    const top = topOf(slice, outside);
    if (json.kind === 'hasNextPage')
      return [this.scalar(rows, sql`(count(*) > ${top ?? sql`count(*)`})`, BOOLEAN)];
    if (json.kind === 'endCursor') return [this.endCursor(json, page, top)];
    const onPage = numbered && top ? sql` FILTER (WHERE ${numbered.position} <= ${top})` : EMPTY;
    return ['[', sql`${rows.dialect.joinTexts}(${fill(this.template(json.json, rows))}, ',')${onPage}`, ']'];
  }

  private endCursor(
    { fingerprint, byPosition }: Json & { kind: 'endCursor' },
    page: PageContext,
    top?: Sql,
  ): Sql {
    const {
      slice,
      outside,
      projection,
      numbered: { position, found } = { position: EMPTY, found: EMPTY },
    } = page;
    const skipped = slice.skip ? outside.value(slice.skip) : sql`0`;
    const keys = byPosition
      ? [this.scalar(outside, sql`(${position} + ${skipped})`, INT)]
      : slice.order.map(({ value }) =>
          this.scalar(outside, projection.value(outside.value(value)), value.type, true),
        );
    const mark = outside.dialect.character(CURSOR_MARK);
    const cursor = fill([
      mark,
      `[${JSON.stringify(fingerprint)}`,
      ...keys.flatMap((key) => [',', key]),
      ']',
      mark,
    ]);
    const last = top ? sql`CASE WHEN ${found} > ${top} THEN ${top} ELSE ${found} END` : found;
    this.hasMarks = true;
    return sql`coalesce(max(${cursor}) FILTER (WHERE ${position} = ${last}), 'null')`;
  }
}
