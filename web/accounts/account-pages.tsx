import { type ReactNode, useEffect } from 'react';
import { useViewer } from '../api/session';
import { TextField } from '../form/fields';
import { Form } from '../form/form';
import { useForm } from '../form/use-form';
import { navigate, useParams } from '../location';
import { Link } from '../ui/link';
import { Page } from '../ui/page';
import { useReturnQuery } from './return-to';
import { SignInForm, USERNAME_INPUT } from './sign-in-form';
import { register } from './sign-in-out';

function useLeaveOnceSignedIn(): void {
  const { user } = useViewer();
  const next = useParams().get('next') ?? '/';
  useEffect(() => {
    if (user) navigate(next, { replace: true });
  }, [user, next]);
}

export function SignInPage({ reason }: { reason?: string }): ReactNode {
  useLeaveOnceSignedIn();
  const toRegister = <Link to={`/register${useReturnQuery()}`}>Create an account</Link>;
  return (
    <Page title="Sign in" narrow>
      {reason && <p className="muted">{reason}</p>}
      <SignInForm secondary={toRegister} />
    </Page>
  );
}

export function RegisterPage(): ReactNode {
  useLeaveOnceSignedIn();
  const form = useForm({ initial: { values: { username: '', email: '', password: '' } }, save: register });
  const toSignIn = <Link to={`/sign-in${useReturnQuery()}`}>I have an account</Link>;
  return (
    <Page title="Create an account" narrow>
      <Form form={form} submit="Create account" secondary={toSignIn}>
        <TextField
          label="Username"
          required
          wide
          input={{ ...USERNAME_INPUT, autoFocus: true }}
          {...form.field('username')}
        />
        <TextField
          label="Email"
          type="email"
          required
          wide
          input={{ autoComplete: 'email' }}
          {...form.field('email')}
        />
        <TextField
          label="Password"
          type="password"
          hint="At least 8 characters."
          required
          wide
          input={{ autoComplete: 'new-password' }}
          {...form.field('password')}
        />
      </Form>
    </Page>
  );
}
