import {
  defaultFieldResolver,
  GraphQLError,
  locatedError,
  type ExecutionResult,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Engine } from '../../engine/engine';
import type { Session } from '../../engine/session';
import { transact } from '../../write/transaction';
import { sessionOf } from '../context';
import { collectFields, type Selected } from '../selection';
import type { FieldConfigs } from '../type-registry';
import { infoFor, selectionContextOf, type OperationInfo } from './field-info';

/**
 * A root mutation field's `extensions.querylanePrepare`. It runs before the transaction opens, so that
 * slow work holds no lock and what it writes is never rolled back.
 */
type Prepare = (session: Session, args: Record<string, unknown>, responseKey: string) => unknown;

/** The operation's root fields that are ours, in order. Another server may have added its own. */
function rootFields(session: Session, info: OperationInfo): Selected[] {
  const context = selectionContextOf(info, session.engine.limits);
  const type = info.schema.getMutationType() as GraphQLObjectType;
  return collectFields(context, type, [info.operation.selectionSet]).filter(
    ({ field }) => field?.extensions.querylaneAtomic === true,
  );
}

/** Runs a step for each field in turn, and puts a failure at its field's path. */
export async function forEachField(
  fields: readonly Selected[],
  step: (selected: Selected) => unknown,
): Promise<void> {
  for (const selected of fields) {
    try {
      await step(selected);
    } catch (error) {
      throw locatedError(error, selected.nodes, [selected.key]);
    }
  }
}

export function prepareFields(session: Session, fields: readonly Selected[]): Promise<void> {
  return forEachField(fields, (selected) => {
    const prepare = selected.field?.extensions.querylanePrepare as Prepare | undefined;
    return prepare?.(session, selected.arguments(), selected.key);
  });
}

/** Runs a mutation operation as one transaction. After any error, nothing is kept and `data` is null. */
export async function executeAtomically(
  session: Session,
  info: OperationInfo,
  execute: () => Promise<ExecutionResult>,
): Promise<ExecutionResult> {
  let errors: readonly GraphQLError[] = [];
  try {
    const fields = rootFields(session, info);
    if (fields.length === 0) return await execute();
    await prepareFields(session, fields);
    return await transact(session, async () => {
      const result = await execute();
      const [first] = result.errors ?? [];
      if (!first) return result;
      // Later fields fail only because the transaction has.
      errors = result.errors?.filter(({ path }) => path?.[0] === first.path?.[0]) ?? [];
      throw first;
    });
  } catch (error) {
    return { data: null, errors: errors.length > 0 ? errors : [locatedError(error, undefined)] };
  }
}

/** The committed value of each root field, by response key. */
type Outcome = Promise<ReadonlyMap<string | number, unknown>>;

/**
 * Under another server, nothing tells a resolver that the operation has ended, or that a later field will
 * never be asked for. So the first root field runs them all and commits, and only then does any answer.
 */
async function resolveAll(
  session: Session,
  source: unknown,
  context: unknown,
  info: GraphQLResolveInfo,
): Outcome {
  const fields = rootFields(session, info);
  const values = new Map<string, unknown>();
  await prepareFields(session, fields);
  await transact(session, () =>
    forEachField(fields, async (selected) => {
      // The schema's own resolver, so that any middleware around ours has its say.
      const resolve = selected.field?.resolve ?? defaultFieldResolver;
      const value: unknown = await resolve(
        source,
        selected.arguments(),
        context,
        infoFor(info, selected, undefined),
      );
      if (value instanceof Error) throw value;
      values.set(selected.key, value);
    }),
  );
  return values;
}

/** By the object of variable values, which graphql-js makes anew for each execution. */
const outcomes = new WeakMap<object, Outcome>();

function atomicResolver(
  engine: Engine,
  resolve: GraphQLFieldResolver<unknown, unknown>,
): GraphQLFieldResolver<unknown, unknown> {
  return async (source, args, context, info) => {
    const session = sessionOf(engine, context, info);
    if (session.transaction) {
      return transact(session, async (em) => {
        // An earlier field may have changed the rows behind the entities that it has loaded.
        em.clear();
        return await resolve(source, args, context, info);
      });
    }
    const earlier = outcomes.get(info.variableValues);
    const outcome = earlier ?? resolveAll(session, source, context, info);
    outcomes.set(info.variableValues, outcome);
    try {
      return (await outcome).get(info.path.key);
    } catch (error) {
      if (!earlier) throw error;
      const { extensions } = locatedError(error, undefined);
      throw new GraphQLError('Nothing was changed, because the operation failed.', {
        extensions: { code: extensions.code },
      });
    }
  };
}

/** Makes root mutation fields share one transaction in each operation, whichever server runs the schema. */
export function atomicFields(engine: Engine, fields: FieldConfigs): FieldConfigs {
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [
      name,
      {
        ...field,
        extensions: { ...field.extensions, querylaneAtomic: true },
        resolve: atomicResolver(engine, field.resolve ?? defaultFieldResolver),
      },
    ]),
  );
}
