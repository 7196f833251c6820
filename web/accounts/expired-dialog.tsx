import type { ReactNode } from 'react';
import { session, setSession } from '../api/session';
import { useStore } from '../store';
import { Dialog } from '../ui/dialog';
import { SignInForm } from './sign-in-form';

/** Opens over whatever the person was doing. The requests that were refused wait for it, and are then repeated. */
export function ExpiredDialog(): ReactNode {
  const current = useStore(session);
  if (!current?.isExpired) return null;
  const giveUp = (
    <button
      type="button"
      onClick={() => {
        setSession(null);
      }}
    >
      Continue signed out
    </button>
  );
  return (
    <Dialog title="Your sign-in has expired">
      <p className="muted">Sign in again to carry on where you were. Nothing that you typed is lost.</p>
      <SignInForm username={current.user.username} secondary={giveUp} />
    </Dialog>
  );
}
