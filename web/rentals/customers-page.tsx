import type { ReactNode } from 'react';
import { type CustomerFragment, type CustomerOrder, CustomersDocument } from '../generated/graphql';
import { ServerList } from '../list/server-list';
import { type Column, Table } from '../list/table';
import { Toolbar } from '../list/toolbar';
import { type Sorts, useList } from '../list/use-list';
import { AddButton } from '../ui/dialog-host';
import { formatInstant } from '../ui/format';
import { Link } from '../ui/link';
import { Page } from '../ui/page';
import { EditButton } from '../ui/record-buttons';
import { customerName } from './choices';
import { CustomerDialog } from './customer-dialog';

const SORTS: Sorts<CustomerOrder> = {
  name: (direction) => [{ lastName: direction }, { firstName: direction }],
  email: (email) => [{ email }],
  card: (identityCard) => [{ identityCard }],
  registered: (registeredAt) => [{ registeredAt }],
};

const COLUMNS: Column<CustomerFragment>[] = [
  {
    title: 'Name',
    sort: 'name',
    cell: (row) => <Link to={`/customers/${row.id}`}>{customerName(row)}</Link>,
  },
  { title: 'Email', sort: 'email', cell: ({ email }) => email },
  { title: 'Identity card', sort: 'card', cell: ({ identityCard }) => identityCard },
  { title: 'Mobile', cell: ({ mobile }) => mobile },
  {
    title: 'Registered',
    sort: 'registered',
    kind: 'date',
    cell: ({ registeredAt }) => formatInstant(registeredAt),
  },
  {
    title: 'Actions',
    kind: 'buttons',
    cell: (row) => <EditButton name={customerName(row)} dialog={<CustomerDialog customer={row} />} />,
  },
];

export function CustomersPage(): ReactNode {
  const list = useList(SORTS, 'name');
  return (
    <Page title="Customers" actions={<AddButton dialog={<CustomerDialog />}>Register customer</AddButton>}>
      <Toolbar search="Search by name or identity card" />
      <ServerList
        list={list}
        operation={CustomersDocument}
        variables={list.variables}
        pageOf={(data) => data.customers}
        noun={['customer', 'customers']}
        empty="No customers yet. Add the first with “Register customer”."
      >
        {(rows) => <Table list={list} rows={rows} columns={COLUMNS} />}
      </ServerList>
    </Page>
  );
}
