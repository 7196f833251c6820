import { Entity, OneToOne, PrimaryKeyProp, Property } from '@mikro-orm/core';
import { Movie } from './movie';

@Entity({ tableName: 'movie_images', comment: 'The cover of a movie. It is in no schema.' })
export class MovieImage {
  [PrimaryKeyProp]?: 'movie';

  @OneToOne({
    entity: () => Movie,
    primary: true,
    deleteRule: 'cascade',
    comment: 'The movie that it shows.',
  })
  movie!: Movie;

  @Property({ type: 'string', length: 32, comment: 'The format, as judged from the bytes.' })
  mediaType!: string;

  @Property({ type: 'blob', comment: 'The file as it was uploaded.' })
  bytes!: Buffer;
}
