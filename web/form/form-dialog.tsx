import { type ReactNode, useEffect } from 'react';
import { Dialog } from '../ui/dialog';
import { closeDialog, thenClose } from '../ui/dialog-host';
import { notify } from '../ui/toast';
import type { Draft, FormValues } from './draft';
import { Form } from './form';
import { type FormOptions, type FormState, useForm } from './use-form';

interface FormDialogProps<Values> extends FormOptions<Values> {
  title: string;
  submit?: string;
  danger?: boolean;
  /** Resolves to the words that confirm it. */
  save: (values: Values, base: Draft<Values>) => Promise<string>;
  children: (form: FormState<Values>) => ReactNode;
}

function askBeforeLeaving(event: Event): void {
  event.preventDefault();
}

export function FormDialog<Values extends FormValues<Values>>(props: FormDialogProps<Values>): ReactNode {
  const { title, submit = 'Save', danger, children, initial, reload } = props;
  const form = useForm({
    initial,
    reload,
    save: async (values, base) => {
      notify(await thenClose(props.save(values, base)));
    },
  });

  useEffect(() => {
    if (form.isEdited) addEventListener('beforeunload', askBeforeLeaving);
    return () => {
      removeEventListener('beforeunload', askBeforeLeaving);
    };
  }, [form.isEdited]);

  function escape(): void {
    if (!form.isEdited || confirm('Discard your changes?')) closeDialog();
  }
  const cancel = (
    <button type="button" onClick={closeDialog}>
      Cancel
    </button>
  );
  return (
    <Dialog title={title} onClose={escape}>
      <Form form={form} submit={submit} danger={danger} secondary={cancel}>
        {children(form)}
      </Form>
    </Dialog>
  );
}
