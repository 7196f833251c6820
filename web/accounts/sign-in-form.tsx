import type { ReactNode } from 'react';
import { TextField } from '../form/fields';
import { Form } from '../form/form';
import { useForm } from '../form/use-form';
import { signIn } from './sign-in-out';

export const USERNAME_INPUT = { autoComplete: 'username', autoCapitalize: 'none', spellCheck: false };

interface SignInFormProps {
  /** Whom to ask for just their password. */
  username?: string;
  secondary: ReactNode;
}

export function SignInForm({ username = '', secondary }: SignInFormProps): ReactNode {
  const form = useForm({ initial: { values: { username, password: '' } }, save: signIn });
  const isKnown = username !== '';
  return (
    <Form form={form} submit="Sign in" secondary={secondary}>
      <TextField
        label="Username"
        required
        wide
        input={{ ...USERNAME_INPUT, autoFocus: !isKnown, disabled: isKnown }}
        {...form.field('username')}
      />
      <TextField
        label="Password"
        type="password"
        required
        wide
        input={{ autoComplete: 'current-password' }}
        {...form.field('password')}
      />
    </Form>
  );
}
