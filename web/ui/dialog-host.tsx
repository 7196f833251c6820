import type { ComponentProps, ReactNode } from 'react';
import { Store, useStore } from '../store';

/** Dialogs live above the pages, so one stays open even if the row that opened it leaves its list. */
const opened = new Store<ReactNode>(null);

function openDialog(dialog: ReactNode): void {
  opened.set(dialog);
}

export function closeDialog(): void {
  opened.set(null);
}

/** Closes the dialog once its work has succeeded, unless the person has gone on to another meanwhile. */
export async function thenClose<Result>(work: Promise<Result>): Promise<Result> {
  const dialog = opened.get();
  const result = await work;
  if (opened.get() === dialog) closeDialog();
  return result;
}

export function DialogHost(): ReactNode {
  return useStore(opened);
}

export function DialogButton({
  dialog,
  ...props
}: ComponentProps<'button'> & { dialog: ReactNode }): ReactNode {
  return (
    <button
      type="button"
      aria-haspopup="dialog"
      {...props}
      onClick={() => {
        openDialog(dialog);
      }}
    />
  );
}

/** A page's main action, which `n` presses. */
export function AddButton(props: { dialog: ReactNode; children: ReactNode }): ReactNode {
  return <DialogButton className="primary" aria-keyshortcuts="n" {...props} />;
}
