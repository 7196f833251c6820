import type { ReactNode } from 'react';
import { useQuery } from '../api/use-query';
import { CustomerDocument, type CustomerFragment } from '../generated/graphql';
import { Facts } from '../ui/facts';
import { formatDay, formatInstant } from '../ui/format';
import { NotFound, Page, Section } from '../ui/page';
import { EditButton } from '../ui/record-buttons';
import { Loaded } from '../ui/states';
import { customerName } from './choices';
import { CustomerDialog } from './customer-dialog';
import { RentalList } from './rental-list';

function Details({ customer }: { customer: CustomerFragment }): ReactNode {
  const name = customerName(customer);
  const facts = {
    Email: customer.email,
    Mobile: customer.mobile,
    'Identity card': customer.identityCard,
    Born: formatDay(customer.dateOfBirth),
    Registered: formatInstant(customer.registeredAt),
    'Membership card': <code>{customer.uniqueKey}</code>,
  };
  return (
    <Page
      title={name}
      actions={<EditButton name={name} className="" dialog={<CustomerDialog customer={customer} />} />}
    >
      <Facts facts={facts} />
      <Section title="Rental history">
        <RentalList customerId={customer.id} />
      </Section>
    </Page>
  );
}

export function CustomerPage({ id }: { id: number }): ReactNode {
  return (
    <Loaded state={useQuery(CustomerDocument, { id })}>
      {({ customer }) =>
        customer ? <Details customer={customer} /> : <NotFound what="customer" back="/customers" />
      }
    </Loaded>
  );
}
