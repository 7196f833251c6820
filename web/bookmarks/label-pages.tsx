import type { ReactNode } from 'react';
import { type BoardOrder, BoardsDocument, type TagOrder, TagsDocument } from '../generated/graphql';
import { type CountedPage, NamedListPage } from '../list/named-list-page';
import type { Sorts } from '../list/use-list';
import { BOARD, type LabelPage, TAG } from './labels';

const SORTS: Sorts<BoardOrder & TagOrder> = {
  name: (title) => [{ title }],
  count: (count) => [{ bookmarks: { count } }],
};

function counted({ totalCount, items }: LabelPage): CountedPage {
  return {
    totalCount,
    items: items.map((row) => ({ ...row, name: row.title, count: row.bookmarks.totalCount })),
  };
}

export function BoardsPage(): ReactNode {
  return (
    <NamedListPage
      title="Boards"
      kind={BOARD}
      canEdit
      operation={BoardsDocument}
      sorts={SORTS}
      pageOf={({ boards }) => counted(boards)}
      contents={{ title: 'Bookmarks', at: (id) => `/bookmarks?board=${id}` }}
    />
  );
}

export function TagsPage(): ReactNode {
  return (
    <NamedListPage
      title="Tags"
      kind={TAG}
      canEdit
      operation={TagsDocument}
      sorts={SORTS}
      pageOf={({ tags }) => counted(tags)}
      contents={{ title: 'Bookmarks', at: (id) => `/bookmarks?tag=${id}` }}
    />
  );
}
