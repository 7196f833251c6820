import { Collection, Entity, OneToMany, Property, Unique } from '@mikro-orm/core';
import { resource } from '../../index';
import type { Caller } from '../accounts/caller';
import { IsNotBlank } from '../validators';
import type { Bookmark } from './bookmark';
import { Owned, ownerField, ownRows } from './owned';

@Entity({
  tableName: 'boards',
  comment: 'A folder for your bookmarks. It cannot be deleted while it holds any.',
})
@Unique({ name: 'boards_title_unique', properties: ['owner', 'title'] })
export class Board extends Owned {
  @IsNotBlank()
  @Property({ type: 'text', comment: 'A name that none of your other boards has.' })
  title!: string;

  @OneToMany({ entity: 'Bookmark', mappedBy: 'board', comment: 'The bookmarks on the board.' })
  bookmarks = new Collection<Bookmark>(this);
}

export const boardResource = resource<Board, Caller>(Board, {
  access: { read: ownRows, write: ownRows },
  fields: { owner: ownerField },
  search: ['title'],
  uniformDates: true,
});
