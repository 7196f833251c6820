import type { Resource } from '../../model/model';
import type { Batch } from '../store/batch';
import { sendText } from '../store/statements';
import type { Write } from '../write-call';

/** Fewer rows than this are scanned about as fast as an index finds one. */
const MANY_ROWS = 250;

/** For each transaction, the table that it is filling, and by how many rows so far. */
const filling = new WeakMap<object, { readonly resource: Resource; readonly rows: number }>();

/** Call it before each batch. Its rows may refer to many that were just made, in a table that was small until now. */
export async function keepPlansFresh(write: Write, { operation, resource, rows }: Batch): Promise<void> {
  const { forgetPlans } = write.session.engine.database.dialect.writes;
  const before = filling.get(write.em);
  if (!forgetPlans) return;
  const isSame = before?.resource === resource;
  if (before && !isSame && before.rows >= MANY_ROWS) await sendText(write, forgetPlans);
  filling.set(write.em, {
    resource,
    rows: (isSame ? before.rows : 0) + (operation === 'create' ? rows.length : 0),
  });
}
