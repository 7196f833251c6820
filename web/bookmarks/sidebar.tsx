import type { ReactNode } from 'react';
import { useQuery } from '../api/use-query';
import { BoardsDocument, TagsDocument } from '../generated/graphql';
import { useParams, withParams } from '../location';
import { formatNumber } from '../ui/format';
import { Link } from '../ui/link';
import { type LabelPage, MOST_USED } from './labels';

function Labels({
  title,
  param,
  page,
}: {
  title: string;
  param: string;
  page: LabelPage | undefined;
}): ReactNode {
  const chosen = useParams().get(param);
  if (!page?.totalCount) return null;
  return (
    <nav aria-label={title}>
      <h2>{title}</h2>
      {page.items.map(({ id, title: name, bookmarks }) => (
        <Link
          key={id}
          to={withParams({ [param]: String(id) === chosen ? '' : String(id) })}
          aria-current={String(id) === chosen}
        >
          <span>{name}</span> <small>{formatNumber(bookmarks.totalCount)}</small>
        </Link>
      ))}
      {page.totalCount > page.items.length && (
        <Link to={`/${param}s`}>All {formatNumber(page.totalCount)}…</Link>
      )}
    </nav>
  );
}

/** The boards and tags in most use. Each narrows the list, and a second press widens it again. */
export function Sidebar(): ReactNode {
  return (
    <aside className="sidebar">
      <Labels title="Boards" param="board" page={useQuery(BoardsDocument, MOST_USED).data?.boards} />
      <Labels title="Tags" param="tag" page={useQuery(TagsDocument, MOST_USED).data?.tags} />
    </aside>
  );
}
