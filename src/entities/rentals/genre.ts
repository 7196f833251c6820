import { Collection, Entity, OneToMany, Property } from '@mikro-orm/core';
import { resource } from '../../index';
import { type Caller, isStaff } from '../accounts/caller';
import { Editable } from '../editable';
import { IsNotBlank } from '../validators';
import type { Movie } from './movie';

@Entity({ tableName: 'genres', comment: 'A kind of movie.' })
export class Genre extends Editable {
  @IsNotBlank()
  @Property({ type: 'string', length: 50, comment: 'What it is called, such as Comedy.' })
  name!: string;

  @OneToMany({ entity: 'Movie', mappedBy: 'genre', comment: 'The movies of this kind.' })
  movies = new Collection<Movie>(this);
}

export const genreResource = resource<Genre, Caller>(Genre, {
  access: { read: true, write: isStaff },
  search: ['name'],
  uniformDates: true,
});
