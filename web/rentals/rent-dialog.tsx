import type { ReactNode } from 'react';
import { mutate } from '../api/requests';
import { useQuery } from '../api/use-query';
import { type Choice, idOf } from '../form/draft';
import { Field } from '../form/field';
import { FormDialog } from '../form/form-dialog';
import { PickerField } from '../form/picker';
import { CopiesDocument, type MovieCardFragment, RentMovieDocument } from '../generated/graphql';
import { Loaded } from '../ui/states';
import { copyCode, suggestCustomers } from './choices';

interface Values {
  customer: Choice | null;
  /** The chosen copy's id. Until one is chosen, or if that one has gone out meanwhile, it is the first on the shelf. */
  stock: string;
}

const INITIAL: Values = { customer: null, stock: '' };

export function RentDialog({ movie }: { movie: MovieCardFragment }): ReactNode {
  const state = useQuery(CopiesDocument, { movieId: movie.id });
  const shelf = state.data?.stocks.items.filter(({ isAvailable }) => isAvailable) ?? [];
  const copyFor = (stock: string): (typeof shelf)[number] | undefined =>
    shelf.find(({ id }) => String(id) === stock) ?? shelf[0];

  async function save({ customer, stock }: Values): Promise<string> {
    const copy = copyFor(stock);
    if (!copy) throw new Error('No copy is on the shelf. Return or add one first.');
    await mutate(RentMovieDocument, { customerId: idOf(customer), stockId: copy.id });
    return `Rented copy ${copyCode(copy)} to ${customer?.label ?? ''}.`;
  }

  return (
    <FormDialog title={`Rent ${movie.title}`} submit="Rent" initial={{ values: INITIAL }} save={save}>
      {({ field }) => {
        const { value, onChange, ...stock } = field('stock');
        return (
          <>
            <PickerField
              label="Customer"
              hint="Search by name or identity card."
              required
              wide
              suggest={suggestCustomers}
              {...field('customer')}
            />
            <Field label="Copy" required wide {...stock}>
              {(control) => (
                <Loaded state={state}>
                  {() => (
                    <select
                      {...control}
                      value={copyFor(value)?.id}
                      onChange={(event) => {
                        onChange(event.target.value);
                      }}
                    >
                      {shelf.map((copy) => (
                        <option key={copy.id} value={copy.id}>
                          {copy.uniqueKey}
                        </option>
                      ))}
                      {shelf.length === 0 && <option>All copies are out</option>}
                    </select>
                  )}
                </Loaded>
              )}
            </Field>
          </>
        );
      }}
    </FormDialog>
  );
}
