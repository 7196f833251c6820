import { type ReactNode, useEffect } from 'react';
import { Link } from './link';
import { Empty } from './states';

interface PageProps {
  title: string;
  actions?: ReactNode;
  narrow?: boolean;
  children: ReactNode;
}

export function Page({ title, actions, narrow, children }: PageProps): ReactNode {
  useEffect(() => {
    document.title = `${title} · Querylane`;
  }, [title]);
  return (
    <div className={narrow ? 'page narrow' : 'page'}>
      <header className="heading">
        <h1>{title}</h1>
        <div className="actions">{actions}</div>
      </header>
      {children}
    </div>
  );
}

export function Section({ title, actions, children }: Omit<PageProps, 'narrow'>): ReactNode {
  return (
    <section aria-label={title}>
      <header className="heading">
        <h2>{title}</h2>
        <div className="actions">{actions}</div>
      </header>
      {children}
    </section>
  );
}

export function NotFound({ what, back }: { what: string; back: string }): ReactNode {
  return (
    <Page title="Not found">
      <Empty>
        There is no such {what}. It may have been deleted. <Link to={back}>See what there is</Link>.
      </Empty>
    </Page>
  );
}
