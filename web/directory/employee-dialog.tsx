import type { ReactNode } from 'react';
import { mutate, query } from '../api/requests';
import { useViewer } from '../api/session';
import { changedNames, type Choice, type Draft, idOf, orNull } from '../form/draft';
import { TextField } from '../form/fields';
import { FormDialog } from '../form/form-dialog';
import { PickerField } from '../form/picker';
import {
  CreateEmployeeDocument,
  EmployeeDocument,
  type EmployeeFragment,
  UpdateEmployeeDocument,
} from '../generated/graphql';
import { employeeName, suggestCompanies, suggestEmployees } from './choices';

const ADDRESS_FIELDS = ['city', 'state', 'country', 'zipCode'] as const;

type Values = Record<
  'firstName' | 'surname' | 'email' | 'hiredOn' | 'salary' | (typeof ADDRESS_FIELDS)[number],
  string
> &
  Record<'company' | 'manager', Choice | null>;

function draftOf(employee: EmployeeFragment | undefined, company: Choice | null = null): Draft<Values> {
  const { firstName = '', surname = '', email = '', address, manager } = employee ?? {};
  const { city = '', country = '', zipCode = '' } = address ?? {};
  const values = {
    ...{ firstName, surname, email, city, country, zipCode },
    state: address?.state ?? '',
    hiredOn: employee?.hiredOn ?? '',
    salary: employee?.salary ?? '',
    company: employee ? { id: employee.company.id, label: employee.company.name } : company,
    manager: manager ? { id: manager.id, label: employeeName(manager) } : null,
  };
  return { values, version: employee?.version };
}

interface EmployeeDialogProps {
  employee?: EmployeeFragment;
  /** Where a new employee works, unless another is chosen. */
  company?: Choice;
}

export function EmployeeDialog({ employee, company }: EmployeeDialogProps): ReactNode {
  const { isAdmin } = useViewer();

  async function save(values: Values, base: Draft<Values>): Promise<string> {
    const { firstName, surname, email, city, country, zipCode } = values;
    const address = { city, state: orNull(values.state), country, zipCode };
    const input = {
      ...{ firstName, surname, email },
      hiredOn: orNull(values.hiredOn),
      salary: isAdmin ? orNull(values.salary) : undefined,
      companyId: idOf(values.company),
      managerId: values.manager?.id ?? null,
    };
    if (employee) {
      const changed = changedNames(base.values, values);
      // Others may share the old address, so an employee who moves gets a new one.
      const hasMoved = ADDRESS_FIELDS.some((name) => changed.includes(name));
      const changes = { ...input, address: hasMoved ? address : undefined };
      await mutate(UpdateEmployeeDocument, { id: employee.id, input: changes, ifVersion: base.version });
    } else await mutate(CreateEmployeeDocument, { input: { ...input, address } });
    return `Saved ${employeeName(values)}.`;
  }

  async function reload(id: number): Promise<Draft<Values> | null> {
    const latest = (await query(EmployeeDocument, { id, withSalary: isAdmin })).employee;
    return latest && draftOf(latest);
  }

  return (
    <FormDialog
      title={employee ? 'Edit employee' : 'Add employee'}
      initial={draftOf(employee, company)}
      save={save}
      reload={employee && (() => reload(employee.id))}
    >
      {({ field }) => (
        <>
          <TextField label="First name" required {...field('firstName')} />
          <TextField label="Surname" required {...field('surname')} />
          <TextField label="Email" type="email" required wide {...field('email')} />
          <PickerField label="Company" required suggest={suggestCompanies} {...field('company')} />
          <PickerField label="Manager" suggest={suggestEmployees} {...field('manager')} />
          <TextField label="Hired on" type="date" wide={!isAdmin} {...field('hiredOn')} />
          {isAdmin && (
            <TextField label="Salary" type="number" input={{ min: 0, step: 0.01 }} {...field('salary')} />
          )}
          <TextField label="City" required {...field('city')} />
          <TextField label="State" {...field('state')} />
          <TextField label="Country" required {...field('country')} />
          <TextField label="Postal code" required {...field('zipCode')} />
        </>
      )}
    </FormDialog>
  );
}
