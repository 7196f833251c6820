import { mutate, query } from '../api/requests';
import { type Draft, orNull } from '../form/draft';
import {
  type BookmarkFragment,
  type BookmarkUpdateInput,
  CreateBookmarkDocument,
  LabelsByTitleDocument,
  UpdateBookmarkDocument,
} from '../generated/graphql';
import { webUrl } from '../ui/link';

/** The board and tags are titles, the tags with commas between them. Those that are new get made. */
export type BookmarkValues = Record<'url' | 'title' | 'description' | 'rating' | 'board' | 'tags', string> &
  Record<'isRead' | 'isStarred' | 'isPublic', boolean>;

export function draftOf(bookmark: BookmarkFragment | undefined, board = ''): Draft<BookmarkValues> {
  const { url = '', title = '', isRead = false, isStarred = false, isPublic = false } = bookmark ?? {};
  const values = {
    ...{ url, title, isRead, isStarred, isPublic },
    description: bookmark?.description ?? '',
    rating: bookmark?.rating?.toString() ?? '',
    board: bookmark?.board?.title ?? board,
    tags: bookmark?.tags.items.map((tag) => tag.title).join(', ') ?? '',
  };
  return { values, version: bookmark?.version };
}

/** People type `example.com` and mean https. Anything that names a scheme is left for the server to judge. */
export function withScheme(url: string): string {
  return /^[a-z][a-z\d+.-]*:(?!\d)/i.test(url) ? url : `https://${url}`;
}

function titlesIn(tags: string): string[] {
  return [...new Set(tags.split(',').map((title) => title.trim()))].filter(Boolean);
}

/** The links that turn the board and tags as they were into those that are wanted. */
async function linksFor(
  values: BookmarkValues,
  tagsBefore: string,
): Promise<Pick<BookmarkUpdateInput, 'board' | 'boardId' | 'tags'>> {
  const [wanted, before] = [titlesIn(values.tags), titlesIn(tagsBefore)];
  const added = wanted.filter((title) => !before.includes(title));
  const removed = before.filter((title) => !wanted.includes(title));
  const { boards, tags } = await query(LabelsByTitleDocument, {
    board: values.board,
    tags: [...added, ...removed],
  });
  const keysOf = (titles: string[]): { id: number }[] =>
    tags.items.filter(({ title }) => titles.includes(title)).map(({ id }) => ({ id }));
  const boardId = boards.items[0]?.id;
  return {
    boardId,
    board: values.board && !boardId ? { title: values.board } : undefined,
    tags: {
      connect: keysOf(added),
      disconnect: removed.length > 0 ? keysOf(removed) : undefined,
      create: added.filter((title) => keysOf([title]).length === 0).map((title) => ({ title })),
    },
  };
}

export async function saveBookmark(
  id: number | undefined,
  values: BookmarkValues,
  base: Draft<BookmarkValues>,
): Promise<string> {
  const { isRead, isStarred, isPublic } = values;
  const url = withScheme(values.url);
  const input = {
    ...{ url, isRead, isStarred, isPublic },
    title: orNull(values.title) ?? webUrl(url)?.host ?? url,
    description: orNull(values.description),
    rating: values.rating ? Number(values.rating) : null,
    ...(await linksFor(values, base.values.tags)),
  };
  if (id) await mutate(UpdateBookmarkDocument, { id, input, ifVersion: base.version });
  else await mutate(CreateBookmarkDocument, { input });
  return `Saved ${input.title}.`;
}
