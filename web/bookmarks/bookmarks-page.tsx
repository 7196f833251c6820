import type { ReactNode } from 'react';
import { useViewer } from '../api/session';
import { useQuery } from '../api/use-query';
import { BoardDocument, type BookmarkFilter, BookmarksDocument, TagDocument } from '../generated/graphql';
import { ServerList } from '../list/server-list';
import { type Options, PickerFilter, SelectFilter, Toolbar } from '../list/toolbar';
import { equalTo } from '../list/use-list';
import { toPositiveInt } from '../location';
import { AddButton } from '../ui/dialog-host';
import { Page } from '../ui/page';
import { BookmarkDialog } from './bookmark-dialog';
import { OwnBookmarkRow } from './bookmark-row';
import { suggestBoards, suggestTags } from './labels';
import { ORDERS, useBookmarkList } from './order';
import { Sidebar } from './sidebar';
import { TransferButtons } from './transfer';

const VIEWS: Options = [
  ['', 'All'],
  ['unread', 'Unread'],
  ['starred', 'Starred'],
  ['shared', 'Shared'],
];
const VIEW_FILTERS = new Map<string | null, BookmarkFilter>([
  ['unread', { isRead: { eq: false } }],
  ['starred', { isStarred: { eq: true } }],
  ['shared', { isPublic: { eq: true } }],
]);

export function BookmarksPage(): ReactNode {
  const { user } = useViewer();
  const list = useBookmarkList();
  const boardId = toPositiveInt(list.params.get('board'));
  const tagId = toPositiveInt(list.params.get('tag'));
  const board = useQuery(BoardDocument, { id: boardId ?? 0 }, { skip: !boardId }).data?.board;
  const tag = useQuery(TagDocument, { id: tagId ?? 0 }, { skip: !tagId }).data?.tag;
  const filter = {
    ownerId: equalTo(user?.id),
    boardId: equalTo(boardId),
    tags: tagId ? { any: { id: { eq: tagId } } } : undefined,
    ...VIEW_FILTERS.get(list.params.get('show')),
  };
  const actions = (
    <>
      <TransferButtons />
      <AddButton dialog={<BookmarkDialog board={board?.name} />}>Add bookmark</AddButton>
    </>
  );
  return (
    <Page title="Bookmarks" actions={actions}>
      <Toolbar search="Search bookmarks">
        <PickerFilter param="board" label="Board" chosen={board} suggest={suggestBoards} />
        <PickerFilter param="tag" label="Tag" chosen={tag} suggest={suggestTags} />
        <SelectFilter param="show" label="Show" options={VIEWS} />
        <SelectFilter param="sort" label="Order" options={ORDERS} />
      </Toolbar>
      <div className="with-sidebar">
        <ServerList
          list={list}
          operation={BookmarksDocument}
          variables={{ filter, ...list.variables }}
          pageOf={(data) => data.bookmarks}
          noun={['bookmark', 'bookmarks']}
          empty="No bookmarks yet. Save one with “Add bookmark”, or bring in your browser’s with “Import”."
        >
          {(rows) => (
            <ul className="bookmarks">
              {rows.map((row) => (
                <OwnBookmarkRow key={row.id} bookmark={row} />
              ))}
            </ul>
          )}
        </ServerList>
        <Sidebar />
      </div>
    </Page>
  );
}
