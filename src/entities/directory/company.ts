import { Collection, Entity, OneToMany, Property } from '@mikro-orm/core';
import { resource } from '../../index';
import { type Caller, isStaff } from '../accounts/caller';
import { Editable } from '../editable';
import { IsNotBlank } from '../validators';
import type { Employee } from './employee';

@Entity({ tableName: 'companies', comment: 'An employer. It cannot be deleted while it has employees.' })
export class Company extends Editable {
  @IsNotBlank()
  @Property({ type: 'string', length: 100, comment: 'The name that it trades under.' })
  name!: string;

  @OneToMany({ entity: 'Employee', mappedBy: 'company', comment: 'The people who work there.' })
  employees = new Collection<Employee>(this);
}

export const companyResource = resource<Company, Caller>(Company, {
  access: { read: true, write: isStaff },
  search: ['name'],
  uniformDates: true,
});
