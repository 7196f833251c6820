import {
  locatedError,
  type GraphQLError,
  type GraphQLObjectType,
  type OperationDefinitionNode,
} from 'graphql';
import type { Session } from '../../engine/session';
import { transact } from '../../write/transaction';
import type { CompiledResult } from '../compiled';
import { collectFields, type Selected, type SelectionContext } from '../selection';
import { forEachField, prepareFields } from './atomic';

/** A generated mutation field's `extensions.querylaneWrite`. It writes, and gives the field's JSON. */
export type WriteField = (
  session: Session,
  args: Record<string, unknown>,
  selected: Selected,
) => Promise<string>;

function writeOf({ field }: Selected): WriteField | undefined {
  return field?.extensions.querylaneWrite as WriteField | undefined;
}

function needsCode(selected: Selected): boolean {
  return (
    selected.role?.kind === 'code' ||
    (selected.nodes[0].selectionSet !== undefined && selected.children().some(needsCode))
  );
}

export function mutationFields(context: SelectionContext, operation: OperationDefinitionNode): Selected[] {
  return collectFields(context, context.schema.getMutationType() as GraphQLObjectType, [
    operation.selectionSet,
  ]);
}

/** Whether the fields, and all that is selected below them, are generated. */
export function areGenerated(fields: readonly Selected[]): boolean {
  return fields.every(
    (selected) => !selected.field || (writeOf(selected) !== undefined && !needsCode(selected)),
  );
}

/**
 * Runs generated mutations without graphql-js: the response is their JSON, side by side. After any error, nothing is
 * kept and `data` is null. A field on its own opens a transaction only if it needs one.
 */
export async function runMutations(session: Session, fields: readonly Selected[]): Promise<CompiledResult> {
  const parts: string[] = [];
  const runAll = (): Promise<void> =>
    forEachField(fields, async (selected) => {
      const json = await writeOf(selected)?.(session, selected.arguments(), selected);
      parts.push(`"${selected.key}":${json ?? JSON.stringify(selected.parentType.name)}`);
    });
  try {
    const writes = fields.filter(writeOf);
    await prepareFields(session, writes);
    await (writes.length > 1 ? transact(session, runAll) : runAll());
    return { dataJson: `{${parts.join()}}` };
  } catch (error) {
    const errors: GraphQLError[] = [locatedError(error, undefined)];
    return { dataJson: 'null', errors };
  }
}
