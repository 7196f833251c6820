import type { EntityManager } from '@mikro-orm/core';
import { resultTooLarge } from '../limits';
import { Assumptions, requestValues, type RequestValues } from '../query/input';
import { planRead } from '../query/plan-read';
import type { ReadRequest } from '../query/request';
import { compileStatement, type Statement } from '../sql/compile';
import type { ReadOptions } from '../sql/database';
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
    const { database, limits } = this.engine;
    const parameters = statement.parameters.map((parameter) => parameter(values));
    const started = this.statements ? performance.now() : 0;
    const json = await database.read(statement, parameters, {
      transaction: this.transaction?.getTransactionContext<object>(),
      notBefore: this.hasWritten ? 'primary' : this.options.notBefore,
      isAbandoned: this.options.isAbandoned,
    });
    this.statements?.push({
      sql: statement.text,
      parameters,
      milliseconds: Math.round((performance.now() - started) * 1000) / 1000,
    });
    if (json === null) return 'null';
    // A statement that could be huge gives the empty string in place of an oversized result.
    if (json === '' || (this.resultLength += json.length) > limits.responseBytes) {
      throw resultTooLarge(limits);
    }
    return statement.hasMarks ? finishMarkedValues(json) : json;
  }
}
