import type { ReactNode } from 'react';
import type { Operation } from '../api/client';
import { useQuery } from '../api/use-query';
import { usePath, withParams } from '../location';
import type { Noun } from '../ui/format';
import { Link } from '../ui/link';
import { Empty, Loaded, Loading } from '../ui/states';
import { Pager } from './pager';
import { ShowQuery } from './show-query';
import type { ListState } from './use-list';

interface ServerListProps<Data, Variables, Row> {
  list: ListState<unknown>;
  operation: Operation<Data, Variables>;
  variables: NoInfer<Variables>;
  pageOf: (data: Data) => { totalCount: number; items: Row[] };
  noun: Noun;
  /** What to do next when there are no rows at all. */
  empty: ReactNode;
  children: (rows: Row[]) => ReactNode;
}

/** One page of a collection, with its states, its pager and the query behind it. */
export function ServerList<Data, Variables, Row>(props: ServerListProps<Data, Variables, Row>): ReactNode {
  const { list, operation, variables, pageOf, noun, empty, children } = props;
  const state = useQuery(operation, variables);
  const path = usePath();
  const isNarrowed = [...list.params.keys()].some((name) => name !== 'sort' && name !== 'page');

  function nothing(totalCount: number): ReactNode {
    if (totalCount > 0) {
      return (
        <>
          This page is past the end. <Link to={withParams({})}>Go to the first page</Link>.
        </>
      );
    }
    if (!isNarrowed) return empty;
    return (
      <>
        No {noun[1]} match. <Link to={path}>Clear the search and filters</Link>.
      </>
    );
  }

  return (
    <div className="list">
      <Loaded state={state}>
        {(data) => {
          const { items, totalCount } = pageOf(data);
          if (items.length === 0) return state.isLoading ? <Loading /> : <Empty>{nothing(totalCount)}</Empty>;
          return (
            <>
              {children(items)}
              <Pager page={list.page} size={list.variables.top} total={totalCount} noun={noun} />
            </>
          );
        }}
      </Loaded>
      <ShowQuery operation={operation} variables={variables} />
    </div>
  );
}
