import type { ReactNode } from 'react';
import { mutate, query } from '../api/requests';
import { useViewer } from '../api/session';
import { useQuery } from '../api/use-query';
import type { NamedKind } from '../form/name-dialog';
import {
  CompaniesDocument,
  CompanyDocument,
  type CompanyOrder,
  CreateCompanyDocument,
  DeleteCompanyDocument,
  RenameCompanyDocument,
} from '../generated/graphql';
import { NamedListPage } from '../list/named-list-page';
import type { Sorts } from '../list/use-list';
import { AddButton } from '../ui/dialog-host';
import { NotFound, Page } from '../ui/page';
import { Loaded } from '../ui/states';
import { EmployeeDialog } from './employee-dialog';
import { EmployeeList } from './employee-list';

const COMPANY: NamedKind = {
  noun: ['company', 'companies'],
  deleteNote: 'Its employees must be moved or deleted first.',
  read: async (id) => (await query(CompanyDocument, { id })).company,
  create: (variables) => mutate(CreateCompanyDocument, variables),
  rename: (variables) => mutate(RenameCompanyDocument, variables),
  remove: (variables) => mutate(DeleteCompanyDocument, variables),
};

const SORTS: Sorts<CompanyOrder> = {
  name: (name) => [{ name }],
  count: (count) => [{ employees: { count } }],
};

export function CompaniesPage(): ReactNode {
  return (
    <NamedListPage
      title="Companies"
      kind={COMPANY}
      canEdit={useViewer().isStaff}
      operation={CompaniesDocument}
      sorts={SORTS}
      pageOf={({ companies }) => ({
        ...companies,
        items: companies.items.map((row) => ({ ...row, count: row.employees.totalCount })),
      })}
      contents={{ title: 'Employees', at: (id) => `/companies/${id}` }}
    />
  );
}

export function CompanyPage({ id }: { id: number }): ReactNode {
  const { isStaff } = useViewer();
  return (
    <Loaded state={useQuery(CompanyDocument, { id })}>
      {({ company }) => {
        if (!company) return <NotFound what="company" back="/companies" />;
        const dialog = <EmployeeDialog company={{ id, label: company.name }} />;
        return (
          <Page title={company.name} actions={isStaff && <AddButton dialog={dialog}>Add employee</AddButton>}>
            <EmployeeList companyId={id} />
          </Page>
        );
      }}
    </Loaded>
  );
}
