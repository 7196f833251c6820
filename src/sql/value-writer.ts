import type { Table } from '../model/model';
import type { ComparisonOperator } from '../query/expression';
import { TRUE } from '../query/logic';
import type { GroupColumn, Groups, Join, Row, Source, Value } from '../query/plan';
import type { Dialect, Operand } from './dialect';
import { alias, chain, EMPTY, identifier, join, number, repeatable, Sql, sql, tuple } from './fragment';
import type { Projection } from './projection';

const OPERATORS: Record<ComparisonOperator, Sql> = {
  eq: sql`=`,
  ne: sql`<>`,
  gt: sql`>`,
  ge: sql`>=`,
  lt: sql`<`,
  le: sql`<=`,
};

export function tableName({ schema, name, definition }: Table): Sql {
  // On a line of its own, so that a comment at its end does not swallow the bracket.
  if (definition !== undefined) return new Sql([`(${definition}\n)`]);
  return schema === undefined ? identifier(name) : sql`${identifier(schema)}.${identifier(name)}`;
}

function orFalse(condition: Sql): Sql {
  return sql`coalesce(${condition}, FALSE)`;
}

/** Writes a plan's values and sources as SQL. Whatever it gives can stand as an operand without brackets. */
export class ValueWriter {
  constructor(
    readonly dialect: Dialect,
    private readonly projections: ReadonlyMap<Row, Projection> = new Map(),
  ) {}

  /** A writer for outside the SELECT that reads `row`'s table. */
  through(row: Row, projection: Projection): ValueWriter {
    return new ValueWriter(this.dialect, new Map(this.projections).set(row, projection));
  }

  /**
   * For a place such as WHERE, where null and false come to the same. Comparisons need no care for null
   * there, and stay in the plain form that indexes serve.
   */
  condition(value: Value): Sql {
    switch (value.kind) {
      case 'compare':
        return this.comparison(value, (comparison) => comparison);
      case 'isTrue':
        return this.condition(value.operand);
      case 'and':
      case 'or':
        return this.junction(value, (operand) => this.condition(operand));
      default:
        return this.value(value);
    }
  }

  value(value: Value): Sql {
    const { dialect } = this;
    switch (value.kind) {
      case 'column': {
        const { row, column, type } = value;
        const stored =
          this.projections.get(row)?.column(column.name) ?? sql`${alias(row)}.${identifier(column.name)}`;
        const read = dialect.column(stored, type, column.storage);
        return read === stored ? repeatable(read) : read;
      }
      case 'formula': {
        const formula = sql`(${new Sql([{ kind: 'alias', row: value.row, around: value.sql }])})`;
        const stored = this.projections.get(value.row)?.value(formula) ?? formula;
        return dialect.share([stored], (shared) => dialect.column(shared, value.type, 'mixed'));
      }
      case 'parameter':
        return dialect.parameter(value.read, value.type);
      case 'constant':
        if (value.value === null) return repeatable(dialect.typedNull(value.type));
        return repeatable(value.value ? sql`TRUE` : sql`FALSE`);
      case 'compare':
        return this.comparison(value, orFalse);
      case 'tuples': {
        const seeks = value.operator !== 'eq' && value.right.length > 1;
        const right = value.right.map((part) =>
          seeks ? dialect.seekValue(this.value(part), part.type) : this.value(part),
        );
        return sql`(${this.tuple(value.left)} ${OPERATORS[value.operator]} ${tuple(right)})`;
      }
      case 'in':
        return sql`(${dialect.inLists(
          value.operands.map((operand) => this.operand(operand)),
          value.lists,
        )})`;
      case 'stored':
        return dialect.writes.storedText(this.value(value.operand), value.operand.type);
      case 'inStored': {
        const columns = value.operands.map((operand) => ({
          name: identifier(operand.column.name),
          value: this.value(operand),
        }));
        return sql`(${dialect.writes.inStored(tableName(value.table), columns, value.tuples)})`;
      }
      case 'carried':
        return dialect.writes.carried(value.position, value.type);
      case 'inSource': {
        const selected = join(value.selected.map((column) => this.value(column)));
        return sql`(${this.tuple(value.operands)} IN (SELECT ${selected} ${this.from(value.source)}))`;
      }
      case 'not':
        if (value.operand.kind === 'isNull') return sql`(${this.value(value.operand.operand)} IS NOT NULL)`;
        return sql`(NOT ${this.value(value.operand)})`;
      case 'isNull':
        return sql`(${this.value(value.operand)} IS NULL)`;
      case 'isTrue':
        return orFalse(this.condition(value.operand));
      case 'and':
      case 'or':
        return this.junction(value, (operand) => this.value(operand));
      case 'call': {
        const operands = value.operands.map((operand) => this.operand(operand));
        return dialect.functions[value.name](operands as [Operand, Operand], value.type);
      }
      case 'case': {
        const branches = value.branches.map(
          ({ when, then }) => sql`WHEN ${this.condition(when)} THEN ${this.value(then)}`,
        );
        return sql`CASE ${join(branches, sql` `)} END`;
      }
      case 'exists':
        // Without the LIMIT, SQLite may make this a join, and move its checkpoint out to the outer loop.
        return sql`(EXISTS (SELECT 1 ${this.from(value.source)} LIMIT 1))`;
      case 'count':
        return sql`(SELECT count(*) ${this.from(value.source, TRUE, true)})`;
      case 'within':
        return sql`(SELECT ${this.value(value.operand)} FROM (SELECT 1) ${alias({ label: 'one' })}${this.joins(value.joins)})`;
      case 'fence': {
        // SQLite stops at the first false part of a WHEN, but computes every part of a value.
        const onlyWhen = (condition: Value, then: Sql): Sql =>
          condition === TRUE ? then : sql`CASE WHEN ${this.condition(condition)} THEN ${then} ELSE FALSE END`;
        return onlyWhen(value.guard, onlyWhen(value.operand, sql`TRUE`));
      }
    }
  }

  /** The FROM and WHERE clauses. `counting` a whole table is quick, and a checkpoint would make it slow. */
  from(source: Source, also: Value = TRUE, counting = false): Sql {
    const { row, from, joins, where, single } = source;
    const table =
      from.kind === 'table'
        ? tableName(from.table)
        : sql`(${this.groups(from, where !== TRUE || also !== TRUE)})`;
    const parts = [where, also]
      .flatMap((condition) => (condition.kind === 'and' ? condition.operands : [condition]))
      .filter((condition) => condition !== TRUE);
    const conditions = parts.map((condition) => this.condition(condition));
    const isFenced = parts.some(({ kind }) => kind === 'fence');
    const { checkpoint } = this.dialect;
    const isQuick = single || from.kind === 'groups' || (counting && conditions.length === 0);
    const check = (text: string): Sql =>
      isQuick || !checkpoint ? EMPTY : new Sql([{ kind: 'interruptible', sql: text }]);
    const all = conditions.length > 20 ? chain(conditions, sql` AND `) : join(conditions, sql` AND `);
    const clause =
      conditions.length === 0
        ? check(` WHERE ${checkpoint ?? ''}`)
        : sql` WHERE ${check(`${checkpoint ?? ''} AND `)}${this.clause(all, isFenced)}`;
    return sql`FROM ${table} ${alias(row)}${this.joins(joins, isFenced)}${clause}`;
  }

  private operand(value: Value): Operand {
    return { sql: this.value(value), type: value.type, fixed: value.kind === 'parameter' };
  }

  private tuple(values: readonly Value[]): Sql {
    return tuple(values.map((value) => this.value(value)));
  }

  private junction({ kind, operands }: Value & { kind: 'and' | 'or' }, write: (operand: Value) => Sql): Sql {
    return chain(operands.map(write), kind === 'and' ? sql` AND ` : sql` OR `);
  }

  /** `settle` is given the comparison where SQL makes it null and OData false. */
  private comparison(
    { operator, left, right }: Value & { kind: 'compare' },
    settle: (unknown: Sql) => Sql,
  ): Sql {
    const { dialect } = this;
    const hasCollation = [left, right].some(({ kind }) => kind === 'column' || kind === 'formula');
    const a =
      left.type.kind === 'string' && !hasCollation ? dialect.byCodePoint(this.value(left)) : this.value(left);
    const b = this.value(right);
    const plain = (x: Sql, y: Sql): Sql => sql`(${x} ${OPERATORS[operator]} ${y})`;
    // NaN is not null, and yet SQL holds it as one.
    const isUnknown = [left, right].some(({ nullable, kind }) => nullable || kind === 'case');
    if (!isUnknown) return plain(a, b);
    const bothNullable = left.nullable && right.nullable;
    if (operator === 'ne')
      return bothNullable ? sql`(${a} ${dialect.distinct} ${b})` : sql`coalesce(${plain(a, b)}, TRUE)`;
    if (!bothNullable || operator === 'gt' || operator === 'lt') return settle(plain(a, b));
    if (operator === 'eq') return sql`(${a} ${dialect.same} ${b})`;
    return dialect.share([a, b], (x, y) => sql`coalesce(${plain(x, y)}, ${x} IS NULL AND ${y} IS NULL)`);
  }

  private clause(condition: Sql, isFenced: boolean): Sql {
    return isFenced ? this.dialect.asWritten(condition) : condition;
  }

  private joins(joins: readonly Join[], isFenced = false): Sql {
    return join(
      joins.map(
        ({ table, row, on }) =>
          sql` LEFT JOIN ${tableName(table)} ${alias(row)} ON ${this.clause(this.condition(on), isFenced)}`,
      ),
      EMPTY,
    );
  }

  /** The OFFSET keeps a condition on the groups from being moved to the rows, where it could meet hidden ones. */
  private groups({ source, columns }: Groups, isFiltered: boolean): Sql {
    const list = join(
      columns.map((column) => sql`${this.groupColumn(column)} AS ${identifier(column.name)}`),
    );
    const keys = columns.flatMap(({ aggregate }, index) => (aggregate ? [] : [number(index + 1)]));
    const select = sql`SELECT ${list} ${this.from(source)}${keys.length > 0 ? sql` GROUP BY ${join(keys)}` : EMPTY}`;
    return isFiltered ? this.dialect.cut(select, { skip: sql`0` }) : select;
  }

  private groupColumn({ aggregate, value, type }: GroupColumn): Sql {
    if (!value) return sql`count(*)`;
    const operand = this.operand(value);
    if (!aggregate) return operand.sql;
    if (aggregate === 'count') return sql`count(${operand.sql})`;
    if (aggregate === 'countdistinct') return sql`count(DISTINCT ${operand.sql})`;
    return this.dialect.aggregate(aggregate, operand, type);
  }
}
