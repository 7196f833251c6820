import type { Field, Link, Relation } from '../../model/model';
import { StoredText, type Cell, type WriteRequest } from '../../query/write-request';
import { foundOf, type InputRow } from '../parse/row';
import type { Write } from '../write-call';
import { cellOf } from './columns';
import { cellAt, send } from './statements';

export type PivotRelation = Relation & { readonly link: Extract<Link, { kind: 'pivot' }> };

/** One link to make or to remove. */
export interface Pair {
  readonly owner: InputRow;
  readonly target: InputRow;
}

function keyCells(row: InputRow, fields: readonly Field[]): Cell[] {
  const { key, stored } = foundOf(row);
  return fields.map((field) => {
    const text = stored?.[field.name];
    return text == null ? cellOf(field, key[field.name]) : new StoredText(text);
  });
}

/**
 * Adds or removes rows of a pivot table, since a collection would have to be loaded whole to be changed.
 * False if the database has left one as it was.
 */
export async function writePivot(
  write: Write,
  { link }: PivotRelation,
  kind: 'link' | 'unlink',
  pairs: readonly Pair[],
): Promise<boolean> {
  const { table } = link;
  const columns = [...link.fromColumns, ...link.toColumns];
  // Two ends may share a column, as they do a tenant's.
  const places = columns.flatMap((column, index) =>
    columns.indexOf(column) === index ? [[column, cellAt(index)] as const] : [],
  );
  const request = (): WriteRequest =>
    kind === 'unlink'
      ? { kind, table, cells: places }
      : {
          kind: 'insert',
          table,
          columns: places.map(([column]) => column),
          rows: [places.map(([, cell]) => ({ kind: 'cell', cell }))],
        };
  const outcomes = await send(
    write,
    pairs.map(({ owner, target }) => ({
      subject: link,
      key: kind,
      request,
      parameters: { cells: [...keyCells(owner, link.from), ...keyCells(target, link.to)] },
    })),
  );
  return outcomes.every(({ count }) => count > 0);
}
