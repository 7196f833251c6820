import type { ReactNode } from 'react';
import { mutate } from '../api/requests';
import { useViewer } from '../api/session';
import { useQuery } from '../api/use-query';
import {
  CompanyDocument,
  DeleteEmployeeDocument,
  type EmployeeFragment,
  type EmployeeOrder,
  EmployeesDocument,
} from '../generated/graphql';
import { ServerList } from '../list/server-list';
import { type Column, Table } from '../list/table';
import { PickerFilter, TextFilter, Toolbar } from '../list/toolbar';
import { equalTo, type Sorts, useList } from '../list/use-list';
import { toPositiveInt } from '../location';
import { AddButton } from '../ui/dialog-host';
import { formatDay, formatMoney } from '../ui/format';
import { Link } from '../ui/link';
import { Page } from '../ui/page';
import { DeleteButton, EditButton } from '../ui/record-buttons';
import { employeeName, suggestCompanies } from './choices';
import { EmployeeDialog } from './employee-dialog';

const SORTS: Sorts<EmployeeOrder> = {
  name: (direction) => [{ surname: direction }, { firstName: direction }],
  email: (email) => [{ email }],
  company: (name) => [{ company: { name } }, { surname: 'ASC' }],
  city: (city) => [{ address: { city } }, { surname: 'ASC' }],
  hired: (hiredOn) => [{ hiredOn }],
};
const ADMIN_SORTS: Sorts<EmployeeOrder> = { ...SORTS, salary: (salary) => [{ salary }] };

function Buttons({ employee }: { employee: EmployeeFragment }): ReactNode {
  const { id, version } = employee;
  const name = employeeName(employee);
  return (
    <>
      <EditButton name={name} dialog={<EmployeeDialog employee={employee} />} />
      <DeleteButton name={name} remove={() => mutate(DeleteEmployeeDocument, { id, ifVersion: version })} />
    </>
  );
}

const COLUMNS = {
  name: { title: 'Name', sort: 'name', cell: (row) => <strong>{employeeName(row)}</strong> },
  email: { title: 'Email', sort: 'email', cell: ({ email }) => email },
  company: {
    title: 'Company',
    sort: 'company',
    cell: ({ company }) => <Link to={`/companies/${company.id}`}>{company.name}</Link>,
  },
  manager: { title: 'Manager', cell: ({ manager }) => manager && employeeName(manager) },
  city: { title: 'City', sort: 'city', cell: ({ address }) => address.city },
  hired: {
    title: 'Hired',
    sort: 'hired',
    kind: 'date',
    cell: ({ hiredOn }) => hiredOn && formatDay(hiredOn),
  },
  salary: {
    title: 'Salary',
    sort: 'salary',
    kind: 'number',
    cell: ({ salary }) => salary && formatMoney(salary),
  },
  buttons: { title: 'Actions', kind: 'buttons', cell: (row) => <Buttons employee={row} /> },
} satisfies Record<string, Column<EmployeeFragment>>;

function CompanyFilter({ id }: { id: number | undefined }): ReactNode {
  const company = useQuery(CompanyDocument, { id: id ?? 0 }, { skip: !id }).data?.company;
  return <PickerFilter param="company" label="Company" chosen={company} suggest={suggestCompanies} />;
}

/** All employees, or one company's. */
export function EmployeeList({ companyId }: { companyId?: number }): ReactNode {
  const { isStaff, isAdmin } = useViewer();
  const list = useList(isAdmin ? ADMIN_SORTS : SORTS, 'name');
  const chosenId = toPositiveInt(list.params.get('company'));
  const city = list.params.get('city')?.trim();
  const year = toPositiveInt(list.params.get('since'));
  const filter = {
    companyId: equalTo(companyId ?? chosenId),
    address: city ? { city: { contains: city, ignoreCase: true } } : undefined,
    odata: year ? `year(hiredOn) ge ${year}` : undefined,
  };
  const { name, email, company, manager, hired, salary, buttons } = COLUMNS;
  const columns = [
    name,
    email,
    companyId ? manager : company,
    COLUMNS.city,
    hired,
    isAdmin && salary,
    isStaff && buttons,
  ];
  return (
    <>
      <Toolbar search="Search by name or email">
        {!companyId && <CompanyFilter id={chosenId} />}
        <TextFilter param="city" label="City" />
        <TextFilter param="since" label="Hired since (year)" inputMode="numeric" maxLength={4} />
      </Toolbar>
      <ServerList
        list={list}
        operation={EmployeesDocument}
        variables={{ filter, ...list.variables, withSalary: isAdmin }}
        pageOf={(data) => data.employees}
        noun={['employee', 'employees']}
        empty={`No employees yet. ${isStaff ? 'Add the first with “Add employee”.' : 'Staff can add them.'}`}
      >
        {(rows) => <Table list={list} rows={rows} columns={columns} />}
      </ServerList>
    </>
  );
}

export function EmployeesPage(): ReactNode {
  const { isStaff } = useViewer();
  return (
    <Page
      title="Employees"
      actions={isStaff && <AddButton dialog={<EmployeeDialog />}>Add employee</AddButton>}
    >
      <EmployeeList />
    </Page>
  );
}
