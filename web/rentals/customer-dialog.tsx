import type { ReactNode } from 'react';
import { mutate, query } from '../api/requests';
import type { Draft } from '../form/draft';
import { TextField } from '../form/fields';
import { FormDialog } from '../form/form-dialog';
import {
  CreateCustomerDocument,
  CustomerDocument,
  type CustomerFragment,
  UpdateCustomerDocument,
} from '../generated/graphql';
import { customerName } from './choices';

type Values = Record<'firstName' | 'lastName' | 'email' | 'identityCard' | 'dateOfBirth' | 'mobile', string>;

function draftOf(customer: CustomerFragment | undefined): Draft<Values> {
  const {
    firstName = '',
    lastName = '',
    email = '',
    identityCard = '',
    dateOfBirth = '',
    mobile = '',
  } = customer ?? {};
  return {
    version: customer?.version,
    values: { firstName, lastName, email, identityCard, dateOfBirth, mobile },
  };
}

async function reload(id: number): Promise<Draft<Values> | null> {
  const { customer } = await query(CustomerDocument, { id });
  return customer && draftOf(customer);
}

export function CustomerDialog({ customer }: { customer?: CustomerFragment }): ReactNode {
  async function save(values: Values, { version }: Draft<Values>): Promise<string> {
    const input = { ...values, mobile: values.mobile.replace(/[\s().-]/g, '') };
    if (customer) await mutate(UpdateCustomerDocument, { id: customer.id, input, ifVersion: version });
    else await mutate(CreateCustomerDocument, { input });
    return `Saved ${customerName(values)}.`;
  }
  return (
    <FormDialog
      title={customer ? 'Edit customer' : 'Register customer'}
      initial={draftOf(customer)}
      save={save}
      reload={customer && (() => reload(customer.id))}
    >
      {({ field }) => (
        <>
          <TextField label="First name" required {...field('firstName')} />
          <TextField label="Last name" required {...field('lastName')} />
          <TextField label="Email" type="email" required {...field('email')} />
          <TextField label="Identity card" required {...field('identityCard')} />
          <TextField
            label="Date of birth"
            type="date"
            hint="Customers are 16 or older."
            required
            {...field('dateOfBirth')}
          />
          <TextField label="Mobile" type="tel" hint="10 digits." required {...field('mobile')} />
        </>
      )}
    </FormDialog>
  );
}
