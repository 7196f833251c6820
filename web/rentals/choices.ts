import { query } from '../api/requests';
import type { Suggest } from '../form/combobox';
import { CustomerChoicesDocument, GenreChoicesDocument } from '../generated/graphql';

export function customerName({ firstName, lastName }: { firstName: string; lastName: string }): string {
  return `${firstName} ${lastName}`;
}

/** The start of the code on a copy's label, which is enough to tell a movie's copies apart. */
export function copyCode({ uniqueKey }: { uniqueKey: string }): string {
  return uniqueKey.slice(0, 8);
}

export const suggestGenres: Suggest = async (search) =>
  (await query(GenreChoicesDocument, { search })).genres.items;

export const suggestCustomers: Suggest = async (search) => {
  const { customers } = await query(CustomerChoicesDocument, { search });
  return customers.items.map((each) => ({
    id: each.id,
    label: `${customerName(each)} (${each.identityCard})`,
  }));
};
