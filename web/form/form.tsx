import { type ReactNode, useEffect, useRef } from 'react';
import { Notice } from '../ui/states';
import type { FormState } from './use-form';

interface FormProps<Values> {
  form: FormState<Values>;
  submit: string;
  danger?: boolean;
  /** The button for not going ahead. */
  secondary?: ReactNode;
  children: ReactNode;
}

export function Form<Values>({ form, submit, danger, secondary, children }: FormProps<Values>): ReactNode {
  const ref = useRef<HTMLFormElement>(null);
  const { problems, isSaving } = form;
  useEffect(() => {
    ref.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
    ref.current?.querySelector('[role=alert]')?.scrollIntoView({ block: 'nearest' });
  }, [problems]);
  return (
    <form
      ref={ref}
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        void form.submit(event.currentTarget);
      }}
    >
      {problems.summary && <Notice tone="error">{problems.summary}</Notice>}
      <div className="fields">{children}</div>
      <div className="actions">
        {secondary}
        {/* A disabled button would lose the focus. */}
        <button type="submit" className={danger ? 'primary danger' : 'primary'} aria-disabled={isSaving}>
          {submit}
        </button>
      </div>
    </form>
  );
}
