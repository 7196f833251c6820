import type { ReactNode } from 'react';
import { useViewer } from '../api/session';
import { ActionButton } from '../ui/action-button';
import { Link } from '../ui/link';
import { useReturnQuery } from './return-to';
import { signOut } from './sign-in-out';

export function AccountMenu(): ReactNode {
  const { user } = useViewer();
  const back = useReturnQuery();
  return (
    <nav aria-label="Account" className="account">
      {user ? (
        <>
          <span>{user.username}</span>
          <ActionButton className="quiet" action={signOut} success="Signed out.">
            Sign out
          </ActionButton>
        </>
      ) : (
        <>
          <Link to={`/register${back}`}>Register</Link>
          <Link to={`/sign-in${back}`}>Sign in</Link>
        </>
      )}
    </nav>
  );
}
