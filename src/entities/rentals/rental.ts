import { Entity, Enum, ManyToOne, type Opt, Property } from '@mikro-orm/core';
import { resource } from '../../index';
import { type Caller, isStaff } from '../accounts/caller';
import { Editable } from '../editable';
import { Customer } from './customer';
import { Stock } from './stock';

export enum RentalStatus {
  BORROWED = 'BORROWED',
  RETURNED = 'RETURNED',
}

// The partial unique index `rentals_stock_id_unique` lets a copy be out only once.
@Entity({
  tableName: 'rentals',
  comment: 'The loan of one copy to a customer. Only `rentMovie` and `returnRental` change rentals.',
})
export class Rental extends Editable {
  @ManyToOne({ entity: () => Customer, comment: 'Who took the copy.' })
  customer!: Customer;

  @ManyToOne({ entity: () => Stock, comment: 'The copy that was taken.' })
  stock!: Stock;

  @Property({ type: 'datetime', onCreate: () => new Date(), comment: 'When the copy went out.' })
  rentedAt!: Opt<Date>;

  @Property({
    type: 'datetime',
    nullable: true,
    comment: 'When the copy came back, or null while it is out.',
  })
  returnedAt?: Date | null;

  @Enum({
    items: () => RentalStatus,
    default: RentalStatus.BORROWED,
    comment: 'Whether the copy is still out.',
  })
  status: Opt<RentalStatus> = RentalStatus.BORROWED;
}

export const rentalResource = resource<Rental, Caller>(Rental, {
  access: { read: isStaff },
  uniformDates: true,
});
