import type { ReactNode } from 'react';
import { messageOf } from '../api/client';
import type { QueryState } from '../api/use-query';

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="empty">{children}</p>;
}

export function Notice({ tone, children }: { tone: 'error' | 'warning'; children: ReactNode }): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <p className="empty loading" role="status">
      Loading…
    </p>
  );
}

interface LoadedProps<Data> {
  state: QueryState<Data>;
  children: (data: Data) => ReactNode;
}

/** A query's data, or what stands in for it while it loads or when it has failed. */
export function Loaded<Data>({ state, children }: LoadedProps<Data>): ReactNode {
  const { data, error, isLoading, retry } = state;
  const hasFailed = error !== undefined && !isLoading;
  return (
    <div aria-busy={isLoading}>
      {hasFailed && (
        <Notice tone="error">
          {messageOf(error)}{' '}
          <button type="button" onClick={retry}>
            Try again
          </button>
        </Notice>
      )}
      {data === undefined ? !hasFailed && <Loading /> : children(data)}
    </div>
  );
}
