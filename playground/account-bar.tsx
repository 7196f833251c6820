import type { ReactNode } from 'react';
import type { Account } from './account';

interface Props {
  readonly account: Account | undefined;
  readonly notice: string;
  readonly onToken: (token: string) => void;
  readonly onSignOut: () => void;
}

export function AccountBar({ account, notice, onToken, onSignOut }: Props): ReactNode {
  const submit = (form: FormData): void => {
    onToken((form.get('token') as string).trim());
  };
  return (
    <div className="account">
      <span className="notice" role="status">
        {notice}
      </span>
      {account ? (
        <>
          <span>
            {account.name === undefined ? 'Signed in with a token' : `Signed in as ${account.name}`}
          </span>
          <button type="button" onClick={onSignOut}>
            Sign out
          </button>
        </>
      ) : (
        <form action={submit}>
          <span>Not signed in</span>
          <input
            name="token"
            type="password"
            aria-label="Token"
            placeholder="Paste a token"
            pattern="\s*[!-~]+\s*"
            autoComplete="off"
            required
          />
          <button>Use token</button>
        </form>
      )}
    </div>
  );
}
