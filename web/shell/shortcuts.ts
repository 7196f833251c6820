export const SHORTCUTS = [
  ['/', 'Search'],
  ['n', 'Add something new'],
  ['j k', 'Next and previous row'],
  ['Enter', 'Open the row'],
  ['e', 'Edit the row'],
  ['s r', 'Star the bookmark, or mark it read'],
  ['] [', 'Next and previous page'],
  ['q', 'Show the query'],
  ['1 2 3', 'Rental desk, directory, bookmarks'],
  ['Esc', 'Leave the search box, or close a dialog'],
] as const;

const ROW = '[data-row]';

function moveRow(from: Element | null, step: number): void {
  const rows = [...document.querySelectorAll<HTMLElement>(ROW)];
  const index = rows.findIndex((row) => row === from);
  rows[index === -1 ? 0 : index + step]?.focus();
}

/** The control that claims the key with `aria-keyshortcuts`: the focused row's, or else the page's. */
function controlFor(key: string, row: Element | null): HTMLElement | undefined {
  const controls = document.querySelectorAll<HTMLElement>(`[aria-keyshortcuts="${CSS.escape(key)}"]`);
  const within = (owner: Element | null): HTMLElement | undefined =>
    [...controls].find((control) => control.closest(ROW) === owner);
  return within(row) ?? within(null);
}

export function handleShortcut(event: KeyboardEvent): void {
  const { key, target } = event;
  // AltGr, which some layouts need for brackets, reports Ctrl and Alt together.
  const isCommand = event.metaKey || event.ctrlKey !== event.altKey;
  if (isCommand || event.defaultPrevented || !(target instanceof HTMLElement)) return;
  if (document.querySelector('dialog[open]')) return;
  if (target.matches('input, textarea, select')) {
    if (key !== 'Escape') return;
    event.preventDefault();
    target.blur();
    return;
  }
  const row = target.closest(ROW);
  if (key === 'j' || key === 'k') {
    moveRow(row, key === 'j' ? 1 : -1);
    return;
  }
  const control = key === 'Enter' && target === row ? row.querySelector('a') : controlFor(key, row);
  if (!control) return;
  event.preventDefault();
  control.focus();
  if (control instanceof HTMLInputElement) control.select();
  else control.click();
}
