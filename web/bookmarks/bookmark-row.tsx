import type { ReactNode } from 'react';
import { mutate } from '../api/requests';
import {
  type BookmarkFragment,
  DeleteBookmarkDocument,
  type SharedBookmarkFragment,
  ToggleReadDocument,
  ToggleStarredDocument,
  UpdateBookmarkDocument,
} from '../generated/graphql';
import { withParams } from '../location';
import { ActionButton } from '../ui/action-button';
import { formatInstant } from '../ui/format';
import { ExternalLink, Link, webUrl } from '../ui/link';
import { DeleteButton, EditButton } from '../ui/record-buttons';
import { BookmarkDialog } from './bookmark-dialog';

interface BookmarkRowProps {
  bookmark: SharedBookmarkFragment;
  isUnread?: boolean;
  star?: ReactNode;
  /** What follows the date. */
  children?: ReactNode;
}

export function BookmarkRow({ bookmark, isUnread, star, children }: BookmarkRowProps): ReactNode {
  const { url, title, description, rating, createdAt } = bookmark;
  return (
    <li data-row tabIndex={-1}>
      {star}
      <div>
        <p className="title">
          <ExternalLink url={url} className={isUnread ? 'unread' : undefined}>
            {title}
          </ExternalLink>{' '}
          <small>{webUrl(url)?.host}</small>
        </p>
        {description && <p className="notes">{description}</p>}
        <div className="meta">
          <time dateTime={createdAt}>{formatInstant(createdAt)}</time>
          {rating !== null && <span>{rating}/10</span>}
          {children}
        </div>
      </div>
    </li>
  );
}

export function OwnBookmarkRow({ bookmark }: { bookmark: BookmarkFragment }): ReactNode {
  const { id, version, title, isRead, isStarred, isPublic, board, tags } = bookmark;
  const star = (
    <ActionButton
      className="quiet star"
      aria-label={`Star ${title}`}
      aria-pressed={isStarred}
      aria-keyshortcuts="s"
      action={() => mutate(ToggleStarredDocument, { id })}
    >
      {isStarred ? '★' : '☆'}
    </ActionButton>
  );
  return (
    <BookmarkRow bookmark={bookmark} isUnread={!isRead} star={star}>
      {board && <Link to={withParams({ board: String(board.id) })}>{board.title}</Link>}
      {tags.items.map((tag) => (
        <Link key={tag.id} to={withParams({ tag: String(tag.id) })}>
          #{tag.title}
        </Link>
      ))}
      {isPublic && <span className="badge good">Public</span>}
      <span className="buttons">
        <ActionButton
          className="quiet"
          aria-keyshortcuts="r"
          action={() => mutate(ToggleReadDocument, { id })}
        >
          {isRead ? 'Mark unread' : 'Mark read'}
        </ActionButton>
        <ActionButton
          className="quiet"
          action={() => mutate(UpdateBookmarkDocument, { id, input: { isPublic: !isPublic } })}
          success={isPublic ? 'Only you can see it now.' : 'Anyone can see it now, under Public.'}
        >
          {isPublic ? 'Unshare' : 'Share'}
        </ActionButton>
        <EditButton name={title} dialog={<BookmarkDialog bookmark={bookmark} />} />
        <DeleteButton
          name={title}
          remove={() => mutate(DeleteBookmarkDocument, { id, ifVersion: version })}
        />
      </span>
    </BookmarkRow>
  );
}
