import type { ReactNode } from 'react';
import { navigate, withParams } from '../location';
import type { ListState } from './use-list';

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => ReactNode;
  /** One of the list's sorts. */
  readonly sort?: string;
  /** How the column is set. */
  readonly kind?: 'date' | 'number' | 'buttons';
}

interface TableProps<Row> {
  list: ListState<unknown>;
  rows: readonly Row[];
  /** `false` stands for a column that this person or page does not get. */
  columns: readonly (Column<Row> | false)[];
}

function Heading<Row>({ column, current }: { column: Column<Row>; current: string }): ReactNode {
  const { title, sort, kind } = column;
  if (!sort) {
    return (
      <th scope="col" className={kind}>
        <span className={kind === 'buttons' ? 'visually-hidden' : undefined}>{title}</span>
      </th>
    );
  }
  const direction = ({ [sort]: 'ascending', [`-${sort}`]: 'descending' } as const)[current];
  return (
    <th scope="col" className={kind} aria-sort={direction}>
      <button
        type="button"
        onClick={() => {
          navigate(withParams({ sort: current === sort ? `-${sort}` : sort }));
        }}
      >
        {title}
      </button>
    </th>
  );
}

export function Table<Row extends { id: number }>({ list, rows, columns }: TableProps<Row>): ReactNode {
  const shown = columns.filter((column) => column !== false);
  return (
    <div className="table">
      <table>
        <thead>
          <tr>
            {shown.map((column) => (
              <Heading key={column.title} column={column} current={list.sort} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.id} data-row tabIndex={-1}>
              {shown.map(({ title, kind, cell }) => (
                <td key={title} className={kind} data-title={title}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
