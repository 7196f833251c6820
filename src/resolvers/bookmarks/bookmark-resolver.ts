import { raw } from '@mikro-orm/core';
import { Arg, Authorized, Ctx, Int, Mutation, Query, Resolver } from 'type-graphql';
import { Board } from '../../entities/bookmarks/board';
import { Bookmark } from '../../entities/bookmarks/bookmark';
import { Tag } from '../../entities/bookmarks/tag';
import { BoundTo, inputOf, type Input, type KeyOf } from '../../index';
import type { SignedInContext } from '../context';
import { notFound } from '../not-found';
import { DEFAULT_TITLE } from './collection';

const FLAG_COLUMNS = { isRead: 'is_read', isStarred: 'is_starred' };

/** The caller's board or tag "General", made if they have none. */
async function general(context: SignedInContext, entity: typeof Board | typeof Tag): Promise<{ id: number }> {
  const filter = { title: { eq: DEFAULT_TITLE } };
  const found = await context.findOne<Board | Tag, { id: true }>(entity, { select: { id: true }, filter });
  if (found) return found;
  // Another request may be making it right now.
  const row = { owner: context.user.id, title: DEFAULT_TITLE };
  await context.em.createQueryBuilder<Board | Tag>(entity).insert(row).onConflict().ignore().execute('run');
  return general(context, entity);
}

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
  async createBookmark(
    @Arg('input', () => inputOf(Bookmark), { description: 'The new bookmark.' }) input: Input<Bookmark>,
    @Ctx() context: SignedInContext,
  ): Promise<KeyOf<Bookmark>> {
    const { board, boardId, tags } = input;
    const hasTags = Boolean(tags?.create?.length) || Boolean(tags?.connect?.length);
    const complete = {
      ...input,
      ...((board ?? boardId) == null && { board: undefined, boardId: (await general(context, Board)).id }),
      ...(!hasTags && { tags: { connect: [await general(context, Tag)] } }),
    };
    return context.create(Bookmark, complete, { path: ['input'] });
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
