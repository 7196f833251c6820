import type { Limits } from '../limits';
import type { VersionColumn } from '../model/model';
import { TRUE } from '../query/logic';
import type { Read } from '../query/plan';
import type { AnswerPlan, Bump, WritePlan } from '../query/plan-write';
import type { Assignment, Cell, ColumnInput } from '../query/write-request';
import { assemble } from './assemble';
import type { Statement } from './compile';
import type { Dialect } from './dialect';
import { fitsWhole } from './dialects/common';
import {
  alias,
  chain,
  defined,
  EMPTY,
  identifier,
  join,
  number,
  placeholder,
  reserve,
  sql,
  type Sql,
} from './fragment';
import { JsonWriter } from './json-writer';
import { tableName, ValueWriter } from './value-writer';

type Plan<Kind> = WritePlan & { readonly kind: Kind };

function nextVersion({ column, nextSql }: VersionColumn): Sql {
  return sql`${identifier(column)} = ${nextSql === undefined ? sql`${identifier(column)} + 1` : defined(nextSql)}`;
}

function target({ row, table }: Pick<WritePlan, 'row' | 'table'>): Sql {
  return sql`${reserve(row)}${tableName(table)}`;
}

/** Writes the statements of a write's plans. Each row that one gives holds JSON text. */
export class WriteCompiler {
  private readonly values: ValueWriter;
  private readonly json = new JsonWriter();

  constructor(
    private readonly dialect: Dialect,
    private readonly limits: Limits,
  ) {
    this.values = new ValueWriter(dialect);
  }

  /** The plan's own statement comes last. */
  inTransaction(plan: WritePlan): Statement[] {
    return this.finish([...this.bumps(plan), this.statement(plan)]);
  }

  /** The statement that gives the rows which an update has left alone because they are as it asks already. */
  unchanged(plan: WritePlan): Statement[] {
    return this.finish(plan.kind === 'update' ? [this.idleRows(plan)] : []);
  }

  /** Statements that write the plan's one row, or find that it needs no change, or else fail. */
  orRefuse(plan: WritePlan): Statement[] {
    const otherwise = plan.kind === 'update' && !plan.always ? sql`(${this.idleRows(plan)})` : sql`NULL`;
    return this.finish(this.dialect.writes.orRefuse(this.bumps(plan), this.statement(plan), otherwise));
  }

  /** A statement that gives the JSON of what is shown, and fails if the write may not stand. */
  answer({ stands, shown, isSure, locks }: AnswerPlan): Statement[] {
    const { dialect, values } = this;
    const { refusal, rowLock } = dialect.writes;
    const lock = locks && rowLock && shown ? sql` ${rowLock} OF ${alias(shown.source.row)}` : undefined;
    const row = shown ? sql`(${this.json.select(shown, values)}${lock ?? EMPTY})` : sql`NULL`;
    const limit = number(this.limits.responseBytes);
    const json = dialect.share(
      [row],
      (text) =>
        sql`CASE WHEN octet_length(${text}) > ${limit} THEN ${refusal} ELSE coalesce(${text}, ${isSure ? refusal : sql`'null'`}) END`,
    );
    return this.finish([sql`SELECT CASE WHEN ${values.condition(stands)} THEN ${json} ELSE ${refusal} END`]);
  }

  finish(statements: readonly Sql[]): Statement[] {
    const { hasMarks } = this.json;
    return statements.map((statement) => ({ ...assemble(statement, this.dialect, this.limits), hasMarks }));
  }

  private statement(plan: WritePlan): Sql {
    const table = target(plan);
    switch (plan.kind) {
      case 'insert':
        return sql`INSERT INTO ${table} ${this.newRows(plan)}${this.returning(plan)}`;
      case 'update': {
        const assignments = [
          ...plan.assignments.map((each) => sql`${identifier(each.column)} = ${this.newValue(plan, each)}`),
          ...(plan.version ? [nextVersion(plan.version)] : []),
        ];
        const where = this.where(plan, ...this.sumsFit(plan), ...(plan.always ? [] : [this.changes(plan)]));
        return sql`UPDATE ${table} SET ${join(assignments)} ${where}${this.returning(plan)}`;
      }
      case 'delete':
        return sql`DELETE FROM ${table} ${this.where(plan)}${this.returning(plan)}`;
      case 'unlink': {
        const matches = plan.cells.map(([column, cell]) => sql`${identifier(column)} = ${this.cell(cell)}`);
        return sql`DELETE FROM ${table} WHERE ${join(matches, sql` AND `)}`;
      }
      case 'lock': {
        // Writers that all lock in the order of the key cannot deadlock over these rows.
        const order = join(plan.order.map((value) => this.values.value(value)));
        return sql`${this.select(plan)} ORDER BY ${order} ${this.dialect.writes.rowLock ?? EMPTY}`;
      }
    }
  }

  private bumps(plan: WritePlan): Sql[] {
    const bump = (each: Bump): Sql =>
      sql`UPDATE ${target(each)} SET ${nextVersion(each.version)} ${this.where(each)}`;
    return plan.kind === 'delete' ? plan.bumps.map(bump) : [];
  }

  private newRows(plan: Plan<'insert'>): Sql {
    if (plan.columns.length === 0) return sql`DEFAULT VALUES`;
    const columns = join(plan.columns.map(identifier));
    const rows = plan.rows.map((row) => join(row.map((input) => this.input(input))));
    if (plan.where !== TRUE) return sql`(${columns}) SELECT ${join(rows)} ${this.where(plan)}`;
    return sql`(${columns}) VALUES ${join(rows.map((row) => sql`(${row})`))}`;
  }

  private returning(plan: WritePlan): Sql {
    if (!plan.returning) return EMPTY;
    const carried = plan.kind === 'insert' ? plan.carried : [];
    const kept = carried.map((value, position) =>
      this.dialect.writes.carry(position, this.values.value(value)),
    );
    return sql` RETURNING ${join([this.json.text(plan.returning, this.values), ...kept])}`;
  }

  private select(plan: WritePlan, ...more: Sql[]): Sql {
    const json = plan.returning ? this.json.text(plan.returning, this.values) : sql`NULL`;
    return sql`SELECT ${reserve(plan.row)}${json} FROM ${target(plan)} ${this.where(plan, ...more)}`;
  }

  /** The lock leaves out a row that a policy would not let the update reach. */
  private idleRows(plan: Plan<'update'>): Sql {
    return sql`${this.select(plan, sql`NOT ${this.changes(plan)}`)} ${this.dialect.writes.rowLock ?? EMPTY}`;
  }

  private where({ where }: Pick<WritePlan, 'where'>, ...more: Sql[]): Sql {
    return sql`WHERE ${join([this.values.condition(where), ...more], sql` AND `)}`;
  }

  private changes(plan: Plan<'update'>): Sql {
    const tests = plan.assignments.flatMap(({ column, input, compared }) => {
      if (!compared || input.kind === 'sql') return [];
      const stored = sql`${alias(plan.row)}.${identifier(column)}`;
      if (input.kind === 'sum') return sql`${stored} <> ${stored} + ${this.cell(input.cell)}`;
      const storage = compared.source.kind === 'column' ? compared.source.storage : 'uniform';
      return this.dialect.writes.differs(stored, this.cell(input.cell), compared.type, storage);
    });
    return tests.length === 0 ? sql`FALSE` : sql`coalesce(${chain(tests, sql` OR `)}, FALSE)`;
  }

  /** SQLite would go on past the end of a type. */
  private sumsFit(plan: Plan<'update'>): Sql[] {
    return plan.assignments.flatMap((each) =>
      each.input.kind === 'sum' && each.compared
        ? sql`coalesce(${fitsWhole(sql`(${this.newValue(plan, each)})`, each.compared.type)}, TRUE)`
        : [],
    );
  }

  private newValue({ row }: WritePlan, { column, input }: Assignment): Sql {
    const value = this.input(input);
    return input.kind === 'sum' ? sql`${alias(row)}.${identifier(column)} + ${value}` : value;
  }

  private input(input: ColumnInput): Sql {
    return input.kind === 'sql' ? defined(input.text) : this.cell(input.cell);
  }

  private cell(read: Read<Cell>): Sql {
    const { writes } = this.dialect;
    return placeholder((request) => writes.bind(read(request)));
  }
}
