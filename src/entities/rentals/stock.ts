import { randomUUID } from 'node:crypto';
import { Collection, Entity, ManyToOne, OneToMany, type Opt, Property } from '@mikro-orm/core';
import { resource } from '../../index';
import { type Caller, isStaff } from '../accounts/caller';
import { Editable } from '../editable';
import { Movie } from './movie';
import type { Rental } from './rental';

@Entity({
  tableName: 'stocks',
  comment: 'One copy of a movie. It cannot be deleted once it has been rented.',
})
export class Stock extends Editable {
  @ManyToOne({ entity: () => Movie, comment: 'The movie that it is a copy of.' })
  movie!: Movie;

  @Property({ type: 'uuid', unique: true, onCreate: () => randomUUID(), comment: 'The code on its label.' })
  uniqueKey!: Opt<string>;

  @Property({
    type: 'boolean',
    default: true,
    comment: 'Whether it is on the shelf. Renting and returning change this.',
  })
  isAvailable: Opt<boolean> = true;

  @OneToMany({ entity: 'Rental', mappedBy: 'stock', comment: 'Each time that it was rented.' })
  rentals = new Collection<Rental>(this);
}

export const stockResource = resource<Stock, Caller>(Stock, {
  access: { read: isStaff, write: isStaff },
  fields: { uniqueKey: { write: false }, isAvailable: { write: false }, rentals: { write: false } },
  uniformDates: true,
});
