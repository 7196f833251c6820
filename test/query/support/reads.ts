import { Session } from '../../../src/engine/session';
import { DEFAULT_LIMITS } from '../../../src/limits';
import type { Expression } from '../../../src/query/expression';
import type { PageOutput, Rows } from '../../../src/query/request';
import { parseExpression } from '../../../src/query/syntax/parse-expression';
import type { Fixture } from './fixture';
import type { Row, User } from './world';

export const expression = (text: string): Expression => parseExpression(text, DEFAULT_LIMITS);

/** Reads a page below both protocols, where orders and groupings can be any expression. */
export async function readPage(
  api: Fixture,
  user: User,
  name: string,
  rows: Rows,
  value: string,
): Promise<Row> {
  const resource = api.engine.model.resources.find((each) => each.name === name);
  const outputs: PageOutput[] = [
    {
      kind: 'items',
      key: 'items',
      outputs: [{ kind: 'value', key: 'value', expression: expression(value) }],
    },
    { kind: 'endCursor', key: 'endCursor' },
  ];
  return new Session(api.engine, user).read({ resource, rows, result: { kind: 'page', outputs } });
}
