import { randomUUID } from 'node:crypto';
import { Collection, Entity, OneToMany, type Opt, Property } from '@mikro-orm/core';
import { IsEmail, Matches } from 'class-validator';
import { resource } from '../../index';
import { type Caller, isStaff } from '../accounts/caller';
import { Editable } from '../editable';
import { IsNotBlank, IsYearsAgo } from '../validators';
import type { Rental } from './rental';

@Entity({ tableName: 'customers', comment: 'A person who rents movies. Only staff see customers.' })
export class Customer extends Editable {
  @IsNotBlank()
  @Property({ type: 'string', length: 100, comment: 'The given name.' })
  firstName!: string;

  @IsNotBlank()
  @Property({ type: 'string', length: 100, comment: 'The family name.' })
  lastName!: string;

  @IsEmail()
  @Property({ type: 'string', length: 254, unique: true, comment: 'An address that no other customer has.' })
  email!: string;

  @IsNotBlank()
  @Property({
    type: 'string',
    length: 50,
    unique: true,
    comment: 'The number of an identity card that no other customer has.',
  })
  identityCard!: string;

  @Property({
    type: 'uuid',
    unique: true,
    onCreate: () => randomUUID(),
    comment: 'The code on the membership card.',
  })
  uniqueKey!: Opt<string>;

  @IsYearsAgo(16)
  @Property({ type: 'date', comment: 'The day of birth, at least 16 years ago.' })
  dateOfBirth!: string;

  @Matches(/^\d{10}$/, { message: '$property must be 10 digits' })
  @Property({ type: 'string', length: 10, comment: 'A phone number of 10 digits.' })
  mobile!: string;

  @Property({ type: 'datetime', onCreate: () => new Date(), comment: 'When the customer joined.' })
  registeredAt!: Opt<Date>;

  @OneToMany({ entity: 'Rental', mappedBy: 'customer', comment: 'All that the customer has rented.' })
  rentals = new Collection<Rental>(this);
}

export const customerResource = resource<Customer, Caller>(Customer, {
  access: { read: isStaff, write: isStaff },
  fields: { uniqueKey: { write: false }, registeredAt: { write: false }, rentals: { write: false } },
  search: ['firstName', 'lastName', 'identityCard'],
  uniformDates: true,
});
