import type { BookmarkOrder } from '../generated/graphql';
import type { Options } from '../list/toolbar';
import { type ListState, type Sorts, useList } from '../list/use-list';

const SORTS: Sorts<BookmarkOrder> = {
  saved: (createdAt) => [{ createdAt }],
  title: (title) => [{ title }],
  rating: (rating) => [{ rating }, { createdAt: 'DESC' }],
};

export const ORDERS: Options = [
  ['', 'Newest first'],
  ['saved', 'Oldest first'],
  ['title', 'By title'],
  ['-rating', 'Best rated'],
];

export function useBookmarkList(): ListState<BookmarkOrder> {
  return useList(SORTS, '-saved');
}
