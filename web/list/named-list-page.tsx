import type { ReactNode } from 'react';
import type { Operation } from '../api/client';
import { type Named, NameDialog, type NamedKind } from '../form/name-dialog';
import { AddButton } from '../ui/dialog-host';
import { formatNumber } from '../ui/format';
import { Link } from '../ui/link';
import { Page } from '../ui/page';
import { DeleteButton, EditButton } from '../ui/record-buttons';
import { ServerList } from './server-list';
import { Table } from './table';
import { Toolbar } from './toolbar';
import { type ListState, type Sorts, useList } from './use-list';

export interface CountedPage {
  totalCount: number;
  items: (Named & { readonly count: number })[];
}

interface NamedListPageProps<Data, Order> {
  title: string;
  kind: NamedKind;
  canEdit: boolean;
  operation: Operation<Data, ListState<Order>['variables']>;
  /** By `name` and by `count`. */
  sorts: Sorts<Order>;
  pageOf: (data: Data) => CountedPage;
  /** What the rows hold, and where to see it. */
  contents: { title: string; at: (id: number) => string };
}

/** A page for things that have only a name and hold others: companies, genres, boards and tags. */
export function NamedListPage<Data, Order>(props: NamedListPageProps<Data, Order>): ReactNode {
  const { title, kind, canEdit, operation, sorts, pageOf, contents } = props;
  const list = useList(sorts, 'name');
  const [one, many] = kind.noun;
  const buttons = (row: Named): ReactNode => (
    <>
      <EditButton name={row.name} dialog={<NameDialog kind={kind} record={row} />} />
      <DeleteButton
        name={row.name}
        note={kind.deleteNote}
        remove={() => kind.remove({ id: row.id, ifVersion: row.version })}
      />
    </>
  );
  return (
    <Page
      title={title}
      actions={canEdit && <AddButton dialog={<NameDialog kind={kind} />}>Add {one}</AddButton>}
    >
      <Toolbar search={`Search ${many}`} />
      <ServerList
        list={list}
        operation={operation}
        variables={list.variables}
        pageOf={pageOf}
        noun={kind.noun}
        empty={`No ${many} yet. ${canEdit ? `Add the first with “Add ${one}”.` : 'Staff can add them.'}`}
      >
        {(rows) => (
          <Table
            list={list}
            rows={rows}
            columns={[
              {
                title: 'Name',
                sort: 'name',
                cell: ({ id, name }) => <Link to={contents.at(id)}>{name}</Link>,
              },
              {
                title: contents.title,
                sort: 'count',
                kind: 'number',
                cell: ({ count }) => formatNumber(count),
              },
              canEdit && { title: 'Actions', kind: 'buttons', cell: buttons },
            ]}
          />
        )}
      </ServerList>
    </Page>
  );
}
