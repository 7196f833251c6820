import type { Limits } from '../limits';
import type { Plan } from '../query/plan';
import { assemble, type Assembled } from './assemble';
import type { Dialect } from './dialect';
import { number, sql } from './fragment';
import { JsonWriter } from './json-writer';
import { ValueWriter } from './value-writer';

export interface Statement extends Assembled {
  /** Whether its result needs `finishMarkedValues`. */
  readonly hasMarks: boolean;
}

/** A plan as one parameterised statement whose one value is the result's JSON. */
export function compileStatement(plan: Plan, dialect: Dialect, limits: Limits): Statement {
  const writer = new JsonWriter();
  let statement = writer.select(plan.json, new ValueWriter(dialect));
  if (plan.multiplies) {
    // An oversized result stays in the database, and the empty string comes in its place.
    const limit = number(limits.responseBytes);
    const bounded = dialect.share(
      [sql`(${statement})`],
      (json) => sql`CASE WHEN octet_length(${json}) > ${limit} THEN '' ELSE ${json} END`,
    );
    statement = sql`SELECT ${bounded}`;
  }
  return { ...assemble(statement, dialect, limits), hasMarks: writer.hasMarks };
}
