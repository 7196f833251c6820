import { type ReactNode, useEffect } from 'react';
import { messageOf } from '../api/client';
import { Store, useStore } from '../store';

const SHOWN_MS = 5000;

const toast = new Store<{ text: string; isError: boolean } | null>(null);

function dismiss(): void {
  toast.set(null);
}

export function notify(text: string): void {
  toast.set({ text, isError: false });
}

/** Runs an action that has no form to show its outcome in. A failure stays on screen until it is dismissed. */
export function perform(action: Promise<unknown>, success?: string): void {
  action.then(
    () => {
      if (success) notify(success);
    },
    (error: unknown) => {
      toast.set({ text: messageOf(error), isError: true });
    },
  );
}

export function Toast(): ReactNode {
  const shown = useStore(toast);
  useEffect(() => {
    const timer = shown?.isError === false ? setTimeout(dismiss, SHOWN_MS) : undefined;
    return () => {
      clearTimeout(timer);
    };
  }, [shown]);
  return (
    <div className="toasts" role="status">
      {shown && (
        <p className={shown.isError ? 'toast error' : 'toast'}>
          <span>{shown.text}</span>
          <button type="button" className="quiet" aria-label="Dismiss" onClick={dismiss}>
            ×
          </button>
        </p>
      )}
    </div>
  );
}
