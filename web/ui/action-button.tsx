import { type ComponentProps, type ReactNode, useState } from 'react';
import { perform } from './toast';

interface ActionButtonProps extends ComponentProps<'button'> {
  action: () => Promise<unknown>;
  success?: string;
}

/** A button that acts at once, and ignores presses until it is done. */
export function ActionButton({ action, success, ...props }: ActionButtonProps): ReactNode {
  const [isBusy, setBusy] = useState(false);
  function press(): void {
    if (isBusy) return;
    setBusy(true);
    const done = action().finally(() => {
      setBusy(false);
    });
    perform(done, success);
  }
  return <button type="button" {...props} aria-disabled={isBusy} onClick={press} />;
}
