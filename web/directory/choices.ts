import { query } from '../api/requests';
import type { Suggest } from '../form/combobox';
import { CompanyChoicesDocument, EmployeeChoicesDocument } from '../generated/graphql';

export function employeeName({ firstName, surname }: { firstName: string; surname: string }): string {
  return `${firstName} ${surname}`;
}

export const suggestCompanies: Suggest = async (search) =>
  (await query(CompanyChoicesDocument, { search })).companies.items;

export const suggestEmployees: Suggest = async (search) => {
  const { employees } = await query(EmployeeChoicesDocument, { search });
  return employees.items.map((each) => ({
    id: each.id,
    label: `${employeeName(each)}, ${each.company.name}`,
  }));
};
