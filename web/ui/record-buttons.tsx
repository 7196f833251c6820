import type { ReactNode } from 'react';
import { hasCode } from '../api/client';
import { FormDialog } from '../form/form-dialog';
import { DialogButton } from './dialog-host';

interface RecordButtonProps {
  /** Tells one row's button from the next, for those who cannot see the row. */
  name: string;
  className?: string;
}

export function EditButton({
  name,
  className = 'quiet',
  dialog,
}: RecordButtonProps & { dialog: ReactNode }): ReactNode {
  return (
    <DialogButton className={className} aria-label={`Edit ${name}`} aria-keyshortcuts="e" dialog={dialog}>
      Edit
    </DialogButton>
  );
}

interface DeleteProps extends RecordButtonProps {
  remove: () => Promise<unknown>;
  /** What else the person should know before they confirm. */
  note?: string;
}

export function DeleteButton({ name, className = 'quiet', remove, note = '' }: DeleteProps): ReactNode {
  async function save(): Promise<string> {
    await remove().catch((error: unknown) => {
      if (!hasCode(error, 'VERSION_MISMATCH')) throw error;
      throw new Error(
        'Someone else has just changed this. Cancel, look at it again, and delete it if you still want to.',
      );
    });
    return `Deleted ${name}.`;
  }
  const dialog = (
    <FormDialog title={`Delete ${name}?`} submit="Delete" danger initial={{ values: {} }} save={save}>
      {() => <p className="wide">This cannot be undone. {note}</p>}
    </FormDialog>
  );
  return (
    <DialogButton className={className} aria-label={`Delete ${name}`} dialog={dialog}>
      Delete
    </DialogButton>
  );
}
