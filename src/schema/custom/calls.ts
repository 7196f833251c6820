import { defaultFieldResolver, type GraphQLResolveInfo } from 'graphql';
import type { Session } from '../../engine/session';
import { badInput } from '../../errors';
import { contextOf } from '../../operations/context';
import { settingsOf } from '../../operations/decorators';
import { coerceArguments, validateArguments, type Arguments } from './arguments';
import type { SourceField } from './served-types';
import { checkRoles, handlerOf, preparedValues, type Source } from './type-graphql';

/** Runs a resolver, with its middleware, and gives what it returns. */
export type Call = (root: unknown, info: GraphQLResolveInfo) => unknown;

/** All that comes before a resolver and needs no transaction: roles, validation and `@Prepared` work. */
export async function prepareCall(
  { storage }: Source,
  session: Session,
  field: SourceField,
  given: Readonly<Arguments>,
): Promise<Call> {
  const context = contextOf(session);
  const handler = handlerOf(field);
  if (handler?.roles) checkRoles(session.user, handler.roles, field.name);
  const args = coerceArguments(field.args, given);
  if (handler && field.args.length > 0) await validateArguments(storage, handler, args);
  const preparations = handler ? settingsOf(handler.target, handler.methodName).preparations : [];
  if (preparations.length > 0) {
    if (session.transaction)
      throw badInput(`'${field.name}' cannot start inside an open transaction. Send it on its own.`);
    const values = new Map<number, unknown>();
    for (const { index, work } of preparations.toSorted((a, b) => a.index - b.index))
      values.set(index, await work(args as never, context as never));
    preparedValues.set(args, values);
  }
  return (root, info) => (field.resolve ?? defaultFieldResolver)(root, args, context, info);
}
