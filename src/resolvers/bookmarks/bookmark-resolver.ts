import { raw } from '@mikro-orm/core';
import { Arg, Authorized, Ctx, Int, Mutation, Query, Resolver } from 'type-graphql';
import { Bookmark } from '../../entities/bookmarks/bookmark';
import { BoundTo, inputOf, type Input, type KeyOf } from '../../index';
import type { SignedInContext } from '../context';
import { notFound } from '../not-found';

const FLAG_COLUMNS = { isRead: 'is_read', isStarred: 'is_starred' };

/** One statement flips the flag, so no toggle is lost to another at the same time. */
async function toggle(
  { em, user }: SignedInContext,
  id: number,
  flag: keyof typeof FLAG_COLUMNS,
): Promise<number> {
  const flipped = { [flag]: raw<object, boolean>(`not ${FLAG_COLUMNS[flag]}`) };
  if ((await em.nativeUpdate(Bookmark, { id, owner: user.id }, flipped)) === 0)
    throw notFound('bookmark of yours', 'id', id);
  return id;
}

@Authorized()
@Resolver()
export class BookmarkResolver {
  @Query(() => Bookmark, { nullable: true, description: 'Your bookmark of exactly this address, or null.' })
  bookmarkByUrl(
    @Arg('url', () => String, { description: 'The address as it was saved.' }) url: string,
    @Ctx() context: SignedInContext,
  ): Promise<KeyOf<Bookmark> | null> {
    const filter = { ownerId: { eq: context.user.id }, url: { eq: url } };
    return context.findOne(Bookmark, { select: { id: true }, filter });
  }

  @Mutation(() => Bookmark, {
    description: 'Saves a bookmark of your own. With no board or no tags, it gets "General" for each.',
  })
  createBookmark(
    @Arg('input', () => inputOf(Bookmark), { description: 'The new bookmark.' }) input: Input<Bookmark>,
    @Ctx() context: SignedInContext,
  ): Promise<KeyOf<Bookmark>> {
    return context.create(Bookmark, input, { path: ['input'] });
  }

  @BoundTo(() => Bookmark, 'id')
  @Mutation(() => Bookmark, { description: 'Marks your bookmark as read or, if it is, as unread.' })
  toggleBookmarkRead(
    @Arg('id', () => Int, { description: 'The bookmark to mark.' }) id: number,
    @Ctx() context: SignedInContext,
  ): Promise<number> {
    return toggle(context, id, 'isRead');
  }

  @BoundTo(() => Bookmark, 'id')
  @Mutation(() => Bookmark, { description: 'Stars your bookmark or, if it has a star, removes it.' })
  toggleBookmarkStarred(
    @Arg('id', () => Int, { description: 'The bookmark to mark.' }) id: number,
    @Ctx() context: SignedInContext,
  ): Promise<number> {
    return toggle(context, id, 'isStarred');
  }
}
