import type { ReactNode } from 'react';
import { mutate } from '../api/requests';
import {
  type RentalFragment,
  type RentalOrder,
  RentalsDocument,
  ReturnRentalDocument,
} from '../generated/graphql';
import { ServerList } from '../list/server-list';
import { type Column, Table } from '../list/table';
import { type Options, SelectFilter, Toolbar } from '../list/toolbar';
import { equalTo, type Sorts, useList } from '../list/use-list';
import { ActionButton } from '../ui/action-button';
import { formatInstant } from '../ui/format';
import { Link } from '../ui/link';
import { Page, Section } from '../ui/page';
import { copyCode, customerName } from './choices';
import { RentalChart } from './rental-chart';

const SORTS: Sorts<RentalOrder> = {
  movie: (title) => [{ stock: { movie: { title } } }, { rentedAt: 'DESC' }],
  customer: (lastName) => [{ customer: { lastName } }, { rentedAt: 'DESC' }],
  rented: (rentedAt) => [{ rentedAt }],
  returned: (returnedAt) => [{ returnedAt }],
};
const STATUSES = ['BORROWED', 'RETURNED'] as const;
const STATUS_OPTIONS: Options = [
  ['', 'All rentals'],
  ['BORROWED', 'Still out'],
  ['RETURNED', 'Returned'],
];

function returned({ id, returnedAt, stock }: RentalFragment): ReactNode {
  if (returnedAt) return formatInstant(returnedAt);
  const copy = `copy ${stock ? copyCode(stock) : ''}`;
  return (
    <ActionButton
      className="small"
      aria-label={`Return ${copy}`}
      action={() => mutate(ReturnRentalDocument, { id })}
      success={`Returned ${copy}.`}
    >
      Return
    </ActionButton>
  );
}

const COLUMNS = {
  movie: {
    title: 'Movie',
    sort: 'movie',
    cell: ({ stock }) => stock && <Link to={`/movies/${stock.movie.id}`}>{stock.movie.title}</Link>,
  },
  customer: {
    title: 'Customer',
    sort: 'customer',
    cell: ({ customer }) =>
      customer && <Link to={`/customers/${customer.id}`}>{customerName(customer)}</Link>,
  },
  copy: { title: 'Copy', cell: ({ stock }) => stock && <code>{copyCode(stock)}</code> },
  rented: { title: 'Rented', sort: 'rented', kind: 'date', cell: ({ rentedAt }) => formatInstant(rentedAt) },
  returned: { title: 'Returned', sort: 'returned', kind: 'date', cell: returned },
} satisfies Record<string, Column<RentalFragment>>;

/** All rentals, or one movie's, or one customer's. */
export function RentalList({ movieId, customerId }: { movieId?: number; customerId?: number }): ReactNode {
  const list = useList(SORTS, '-rented', movieId ? 10 : 25);
  const { orderBy, top, skip } = list.variables;
  const filter = {
    stock: movieId ? { movieId: { eq: movieId } } : undefined,
    customerId: equalTo(customerId),
    status: equalTo(STATUSES.find((status) => status === list.params.get('status'))),
  };
  const columns = [
    !movieId && COLUMNS.movie,
    !customerId && COLUMNS.customer,
    COLUMNS.copy,
    COLUMNS.rented,
    COLUMNS.returned,
  ];
  return (
    <>
      <Toolbar>
        <SelectFilter param="status" label="Status" options={STATUS_OPTIONS} />
      </Toolbar>
      <ServerList
        list={list}
        operation={RentalsDocument}
        variables={{ filter, orderBy, top, skip }}
        pageOf={(data) => data.rentals}
        noun={['rental', 'rentals']}
        empty="No rentals yet. Start one with “Rent” on a movie’s page."
      >
        {(rows) => <Table list={list} rows={rows} columns={columns} />}
      </ServerList>
    </>
  );
}

export function RentalsPage(): ReactNode {
  return (
    <Page title="Rentals">
      <RentalChart />
      <Section title="History">
        <RentalList />
      </Section>
    </Page>
  );
}
