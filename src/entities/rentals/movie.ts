import { Collection, Entity, ManyToOne, OneToMany, Property } from '@mikro-orm/core';
import { IsOptional, Max, Min } from 'class-validator';
import { resource } from '../../index';
import { type Caller, isStaff } from '../accounts/caller';
import { Editable } from '../editable';
import { IsNotBlank, IsYouTubeUrl } from '../validators';
import { Genre } from './genre';
import type { Stock } from './stock';

@Entity({
  tableName: 'movies',
  comment: 'A movie in the catalogue. It cannot be deleted while it has copies.',
})
export class Movie extends Editable {
  @IsNotBlank()
  @Property({ type: 'string', length: 100, comment: 'The title that it was released under.' })
  title!: string;

  @IsNotBlank()
  @Property({ type: 'string', length: 2000, comment: 'What it is about.' })
  description!: string;

  @IsNotBlank()
  @Property({ type: 'string', length: 100, comment: 'Who directed it.' })
  director!: string;

  @IsNotBlank()
  @Property({ type: 'string', length: 50, comment: 'Who wrote it.' })
  writer!: string;

  @IsNotBlank()
  @Property({ type: 'string', length: 50, comment: 'Who produced it.' })
  producer!: string;

  @Property({ type: 'date', comment: 'The day it was first shown.' })
  releaseDate!: string;

  @Min(0)
  @Max(5)
  @Property({ type: 'integer', comment: 'Stars, from 0 to 5.' })
  rating!: number;

  @IsOptional()
  @IsYouTubeUrl()
  @Property({
    type: 'string',
    length: 255,
    nullable: true,
    comment: 'The address of its trailer on YouTube.',
  })
  trailerUrl?: string | null;

  @Property({
    type: 'string',
    length: 255,
    nullable: true,
    comment: 'Where its cover is served, once one is uploaded.',
  })
  imageUrl?: string | null;

  @ManyToOne({ entity: () => Genre, comment: 'The kind of movie that it is.' })
  genre!: Genre;

  @OneToMany({ entity: 'Stock', mappedBy: 'movie', comment: 'Its copies. Only staff see them.' })
  stocks = new Collection<Stock>(this);
}

export const movieResource = resource<Movie, Caller>(Movie, {
  access: { read: true, write: isStaff },
  fields: { imageUrl: { write: false } },
  computed: {
    isAvailable: {
      type: 'boolean',
      nullable: false,
      expression: 'stocks/any(stock: stock/isAvailable eq true)',
      description: 'Whether a copy is on the shelf.',
    },
    rentalHistory: {
      through: ['stocks', 'rentals'],
      description: 'The rentals of all its copies. Only staff see them.',
    },
  },
  search: ['title', 'director'],
  uniformDates: true,
});
