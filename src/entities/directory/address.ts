import { Entity, Property } from '@mikro-orm/core';
import { IsOptional } from 'class-validator';
import { resource } from '../../index';
import { type Caller, isStaff } from '../accounts/caller';
import { Editable } from '../editable';
import { IsNotBlank } from '../validators';

@Entity({ tableName: 'addresses', comment: 'Where an employee lives.' })
export class Address extends Editable {
  @IsNotBlank()
  @Property({ type: 'string', length: 100, comment: 'The city or town.' })
  city!: string;

  @IsOptional()
  @IsNotBlank()
  @Property({
    type: 'string',
    length: 100,
    nullable: true,
    comment: 'The state or province, where addresses have one.',
  })
  state?: string | null;

  @IsNotBlank()
  @Property({ type: 'string', length: 100, comment: 'The name of the country.' })
  country!: string;

  @IsNotBlank()
  @Property({ type: 'string', length: 20, comment: 'The postal code.' })
  zipCode!: string;
}

export const addressResource = resource<Address, Caller>(Address, {
  access: { read: true, write: isStaff },
  search: ['city', 'state', 'country', 'zipCode'],
  uniformDates: true,
});
