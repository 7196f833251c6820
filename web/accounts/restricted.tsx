import type { ReactNode } from 'react';
import { useViewer } from '../api/session';
import { Link } from '../ui/link';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';
import { SignInPage } from './account-pages';

/** Asks for a sign-in at the page's own address, so that the page appears as soon as it succeeds. */
export function Restricted({ to, children }: { to: 'members' | 'staff'; children: ReactNode }): ReactNode {
  const { user, isStaff } = useViewer();
  if (!user)
    return (
      <SignInPage
        reason={to === 'staff' ? 'This page is for staff.' : 'Sign in to keep your own bookmarks.'}
      />
    );
  if (to === 'members' || isStaff) return children;
  return (
    <Page title="For staff only">
      <Empty>
        Ask an admin for the staff role, or <Link to="/movies">browse the movies</Link>.
      </Empty>
    </Page>
  );
}
