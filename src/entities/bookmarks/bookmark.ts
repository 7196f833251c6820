import { Collection, Entity, ManyToMany, ManyToOne, type Opt, Property, Unique } from '@mikro-orm/core';
import { IsOptional, Max, Min } from 'class-validator';
import { resource } from '../../index';
import type { Caller } from '../accounts/caller';
import { IsNotBlank, IsWebUrl } from '../validators';
import { Board } from './board';
import { generalByDefault, Owned, ownerField, ownRows } from './owned';
import { Tag } from './tag';

@Entity({
  tableName: 'bookmarks',
  comment: 'A saved web address. You see your own, and all that are public.',
})
@Unique({ name: 'bookmarks_url_unique', properties: ['owner', 'url'] })
export class Bookmark extends Owned {
  @IsWebUrl()
  @Property({ type: 'text', comment: 'An http or https address, which each user can save once.' })
  url!: string;

  @IsNotBlank()
  @Property({ type: 'text', comment: 'What the page is called.' })
  title!: string;

  @Property({ type: 'text', nullable: true, comment: 'Notes on the page.' })
  description?: string | null;

  @IsOptional()
  @Min(0)
  @Max(10)
  @Property({ type: 'integer', nullable: true, comment: 'How good the page is, from 0 to 10.' })
  rating?: number | null;

  @Property({ type: 'boolean', default: false, comment: 'Whether the owner has read the page.' })
  isRead: Opt<boolean> = false;

  @Property({ type: 'boolean', default: false, comment: 'Whether it is one of the favourites of its owner.' })
  isStarred: Opt<boolean> = false;

  @Property({
    type: 'boolean',
    default: false,
    comment: 'Whether anyone may see it. Its board and tags stay private.',
  })
  isPublic: Opt<boolean> = false;

  @Property({ type: 'datetime', onCreate: () => new Date(), comment: 'When it was saved.' })
  createdAt!: Opt<Date>;

  @ManyToOne({ entity: () => Board, comment: 'The board that it is on.' })
  board!: Board;

  @ManyToMany({
    entity: () => Tag,
    inversedBy: 'bookmarks',
    pivotTable: 'bookmark_tags',
    comment: 'Its labels.',
  })
  tags = new Collection<Tag>(this);
}

const PUBLIC = { isPublic: { eq: true } };

export const bookmarkResource = resource<Bookmark, Caller>(Bookmark, {
  access: {
    read: (user) => (user ? { or: [{ ownerId: { eq: user.id } }, PUBLIC] } : PUBLIC),
    write: ownRows,
  },
  fields: {
    owner: ownerField,
    createdAt: { write: false },
    board: generalByDefault(Board),
    tags: generalByDefault(Tag),
  },
  search: ['title', 'url', 'description'],
  uniformDates: true,
});
