import { lazy, type ReactNode, Suspense, useState } from 'react';
import { Loading } from '../ui/states';
import type { QueryPanelProps } from './query-panel';

// The GraphQL parser and the SQL formatter are fetched only by those who look.
const QueryPanel = lazy(async () => ({ default: (await import('./query-panel')).QueryPanel }));

export function ShowQuery(props: QueryPanelProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details
      className="show-query"
      onToggle={(event) => {
        setOpen(event.currentTarget.open);
      }}
    >
      <summary aria-keyshortcuts="q">Show query</summary>
      <Suspense fallback={<Loading />}>{isOpen && <QueryPanel {...props} />}</Suspense>
    </details>
  );
}
