import type { EntityManager } from '@mikro-orm/core';
import { resultTooLarge } from '../limits';
import { Assumptions, requestValues, type RequestValues } from '../query/input';
import { planRead } from '../query/plan-read';
import type { ReadRequest } from '../query/request';
import { compileStatement, type Statement } from '../sql/compile';
import type { Command, Outcome, ReadOptions } from '../sql/database';
import { finishMarkedValues } from '../sql/marks';
import type { Engine } from './engine';

export interface ExplainedStatement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  readonly milliseconds: number;
}

export interface SessionOptions extends Omit<ReadOptions, 'transaction'> {
  /** Whether to record the statements that run. */
  readonly explain?: boolean;
  /** The client's IP address, for resolvers and routes. */
  readonly address?: string;
}

/** One operation by one caller. Every read goes through here. */
export class Session {
  /** The data statements so far, if they were asked for. */
  readonly statements: ExplainedStatement[] | undefined;
  /** The open transaction. While it is set, reads run inside it. */
  transaction: EntityManager | undefined;
  /** Set once a transaction has committed; from then on, reads avoid replicas. */
  hasWritten = false;
  /** Whether the latest transaction that has ended was undone. */
  wasRolledBack = false;
  /** Set once a read in a transaction has failed, which on PostgreSQL ends the transaction even if code goes on. */
  hadFailedRead = false;
  /** The rows that the request's mutations have named so far, whether or not they were kept. */
  rowsWritten = 0;
  /** The length of all results so far, since a response holds them all. */
  private resultLength = 0;
  private readonly spent = { nodes: 0 };

  constructor(
    readonly engine: Engine,
    /** What `authenticate` gave, or null for an anonymous caller. Only `Context.actAs` changes it. */
    public user: unknown,
    readonly options: SessionOptions = {},
  ) {
    this.statements = options.explain ? [] : undefined;
  }

  /** Plans and runs a read that holds no `PlanInput`s, and parses its result. */
  async read(request: ReadRequest): Promise<unknown> {
    const values = requestValues(undefined, this.user);
    return JSON.parse(await this.run(this.prepare(request, values, new Assumptions()), values));
  }

  /** The statement for a read. It serves every request for which `assumptions` hold. */
  prepare(request: ReadRequest, values: RequestValues, assumptions: Assumptions): Statement {
    const { limits, database } = this.engine;
    const plan = planRead(request, { values, assumptions, limits, spent: this.spent });
    return compileStatement(plan, database.dialect, limits);
  }

  /** Runs a statement with one request's values and gives its JSON. */
  async run(statement: Statement, values: RequestValues): Promise<string> {
    const json = await this.runPrivately(statement, values);
    if ((this.resultLength += json.length) > this.engine.limits.responseBytes)
      throw resultTooLarge(this.engine.limits);
    return json;
  }

  /** As {@link run}, for a result that is no part of the response. */
  async runPrivately(statement: Statement, values: RequestValues): Promise<string> {
    const parameters = statement.parameters.map((parameter) => parameter(values));
    const started = this.statements ? performance.now() : 0;
    const transaction = this.transaction?.getTransactionContext<object>();
    let json: string | null;
    try {
      json = await this.engine.database.read(statement, parameters, {
        transaction,
        notBefore: this.hasWritten ? 'primary' : this.options.notBefore,
        isAbandoned: this.options.isAbandoned,
      });
    } catch (error) {
      this.hadFailedRead ||= transaction !== undefined;
      throw error;
    }
    this.record({ statement, values: parameters }, started);
    if (json === null) return 'null';
    // A statement that could be huge gives the empty string in place of an oversized result.
    if (json === '') throw resultTooLarge(this.engine.limits);
    return statement.hasMarks ? finishMarkedValues(json) : json;
  }

  /** Runs statements in the open transaction. They are not recorded, since their values may be write-only. */
  async write(commands: readonly Command[]): Promise<Outcome[]> {
    try {
      return await this.engine.database.write(
        commands,
        this.transaction?.getTransactionContext<object>() as object,
      );
    } catch (error) {
      // No statement stands before this message, whatever dashes it has.
      throw Object.assign(error as Error, { driverMessage: (error as Error).message });
    }
  }

  /** Notes a read for a caller who has asked to see them. */
  record({ statement, values }: Command, started: number): void {
    this.statements?.push({
      sql: statement.text,
      parameters: values,
      milliseconds: Math.round((performance.now() - started) * 1000) / 1000,
    });
  }
}
