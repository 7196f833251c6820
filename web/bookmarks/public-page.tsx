import type { ReactNode } from 'react';
import { PublicBookmarksDocument } from '../generated/graphql';
import { ServerList } from '../list/server-list';
import { SelectFilter, Toolbar } from '../list/toolbar';
import { Page } from '../ui/page';
import { BookmarkRow } from './bookmark-row';
import { ORDERS, useBookmarkList } from './order';

export function PublicPage(): ReactNode {
  const list = useBookmarkList();
  return (
    <Page title="Public bookmarks">
      <Toolbar search="Search everyone’s public bookmarks">
        <SelectFilter param="sort" label="Order" options={ORDERS} />
      </Toolbar>
      <ServerList
        list={list}
        operation={PublicBookmarksDocument}
        variables={list.variables}
        pageOf={(data) => data.bookmarks}
        noun={['bookmark', 'bookmarks']}
        empty="Nobody has shared a bookmark yet. Press “Share” on one of yours to be the first."
      >
        {(rows) => (
          <ul className="bookmarks">
            {rows.map((row) => (
              <BookmarkRow key={row.id} bookmark={row} />
            ))}
          </ul>
        )}
      </ServerList>
    </Page>
  );
}
