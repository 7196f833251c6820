import type { ReactNode } from 'react';
import { GRAPHQL_URL } from '../api/requests';
import { API_ROOT } from '../location';
import { Dialog } from '../ui/dialog';
import { closeDialog, DialogButton } from '../ui/dialog-host';
import { SHORTCUTS } from './shortcuts';

function ShortcutsDialog(): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" onClose={closeDialog}>
      <dl className="shortcuts">
        {SHORTCUTS.map(([keys, action]) => (
          <div key={keys}>
            <dt>
              {keys.split(' ').map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{action}</dd>
          </div>
        ))}
      </dl>
      <div className="actions">
        <button type="button" onClick={closeDialog}>
          Close
        </button>
      </div>
    </Dialog>
  );
}

export function Footer(): ReactNode {
  return (
    <footer className="bar">
      <a href={GRAPHQL_URL.href}>GraphQL playground</a>
      <a href={`${API_ROOT.href}odata/`}>OData service</a>
      <DialogButton className="quiet keyboard-only" aria-keyshortcuts="?" dialog={<ShortcutsDialog />}>
        Keyboard shortcuts
      </DialogButton>
    </footer>
  );
}
