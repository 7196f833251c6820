import { Collection, Entity, ManyToOne, OneToMany, Property } from '@mikro-orm/core';
import { IsEmail, IsOptional, Matches } from 'class-validator';
import { resource } from '../../index';
import { type Caller, isAdmin, isStaff } from '../accounts/caller';
import { Editable } from '../editable';
import { IsNotBlank } from '../validators';
import { Address } from './address';
import { Company } from './company';

@Entity({ tableName: 'employees', comment: 'A person who works for a company.' })
export class Employee extends Editable {
  @IsNotBlank()
  @Property({ type: 'string', length: 100, comment: 'The given name.' })
  firstName!: string;

  @IsNotBlank()
  @Property({ type: 'string', length: 100, comment: 'The family name.' })
  surname!: string;

  @IsEmail()
  @Property({
    type: 'string',
    length: 254,
    unique: true,
    comment: 'The work address, which no other employee has.',
  })
  email!: string;

  @Property({ type: 'date', nullable: true, comment: 'The first day of work, if it is known.' })
  hiredOn?: string | null;

  @IsOptional()
  @Matches(/^[^-]/, { message: '$property must not be negative' })
  @Property({
    type: 'decimal',
    precision: 12,
    scale: 2,
    nullable: true,
    comment: 'The pay for a year. Only an admin may read or set it.',
  })
  salary?: string | null;

  @ManyToOne({ entity: () => Company, comment: 'The employer.' })
  company!: Company;

  @ManyToOne({ entity: () => Address, comment: 'Where the employee lives.' })
  address!: Address;

  @ManyToOne({
    entity: () => Employee,
    nullable: true,
    deleteRule: 'set null',
    comment: 'Whom the employee reports to.',
  })
  manager?: Employee | null;

  @OneToMany({ entity: () => Employee, mappedBy: 'manager', comment: 'Those who report to the employee.' })
  reports = new Collection<Employee>(this);
}

export const employeeResource = resource<Employee, Caller>(Employee, {
  access: { read: true, write: isStaff },
  fields: { salary: { read: isAdmin, write: isAdmin } },
  search: ['firstName', 'surname', 'email'],
  uniformDates: true,
});
