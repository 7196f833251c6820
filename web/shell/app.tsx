import { type ReactNode, useEffect, useRef } from 'react';
import { ExpiredDialog } from '../accounts/expired-dialog';
import { useViewer } from '../api/session';
import { usePath } from '../location';
import { closeDialog, DialogHost } from '../ui/dialog-host';
import { Toast } from '../ui/toast';
import { CrashGuard } from './crash-guard';
import { Footer } from './footer';
import { Header } from './header';
import { pageAt } from './routes';

export function App(): ReactNode {
  const path = usePath();
  const { user } = useViewer();
  const main = useRef<HTMLElement>(null);
  // Nothing that one person read or typed is left for the next.
  const view = `${user?.id ?? 'nobody'} ${path}`;
  const shown = useRef(view);

  useEffect(() => {
    if (shown.current === view) return;
    shown.current = view;
    closeDialog();
    scrollTo(0, 0);
    // As after a page load, reading starts at the new content, unless that has taken the focus itself.
    if (!main.current?.contains(document.activeElement)) main.current?.focus({ preventScroll: true });
  }, [view]);

  return (
    <>
      <button type="button" className="skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <Header />
      <main ref={main} tabIndex={-1}>
        <CrashGuard key={view}>
          {pageAt(path)}
          <DialogHost />
        </CrashGuard>
      </main>
      <Footer />
      <ExpiredDialog />
      <Toast />
    </>
  );
}
