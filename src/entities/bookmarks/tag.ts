import { Collection, Entity, ManyToMany, Property, Unique } from '@mikro-orm/core';
import { resource } from '../../index';
import type { Caller } from '../accounts/caller';
import { IsNotBlank } from '../validators';
import type { Bookmark } from './bookmark';
import { Owned, ownerField, ownRows } from './owned';

@Entity({ tableName: 'tags', comment: 'A label for your bookmarks. Deleting it keeps them.' })
@Unique({ name: 'tags_title_unique', properties: ['owner', 'title'] })
export class Tag extends Owned {
  @IsNotBlank()
  @Property({ type: 'text', comment: 'A word or phrase that none of your other tags has.' })
  title!: string;

  @ManyToMany({ entity: 'Bookmark', mappedBy: 'tags', comment: 'The bookmarks that carry the tag.' })
  bookmarks = new Collection<Bookmark>(this);
}

export const tagResource = resource<Tag, Caller>(Tag, {
  access: { read: ownRows, write: ownRows },
  fields: { owner: ownerField },
  search: ['title'],
  uniformDates: true,
});
