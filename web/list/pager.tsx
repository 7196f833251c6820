import type { MouseEvent, ReactNode } from 'react';
import { navigate, withParams } from '../location';
import { counted, formatNumber, type Noun } from '../ui/format';

interface PagerProps {
  page: number;
  size: number;
  total: number;
  noun: Noun;
}

export function Pager({ page, size, total, noun }: PagerProps): ReactNode {
  const last = Math.ceil(total / size);
  const range = `${formatNumber((page - 1) * size + 1)}–${formatNumber(Math.min(page * size, total))} of `;

  function step(label: string, shortcut: string, to: number): ReactNode {
    const isOutside = to < 1 || to > last;
    function go(event: MouseEvent): void {
      if (isOutside) return;
      navigate(withParams({ page: to === 1 ? '' : String(to) }));
      const list = event.currentTarget.closest('.list');
      if (list && list.getBoundingClientRect().top < 0) list.scrollIntoView();
    }
    return (
      <button type="button" aria-keyshortcuts={shortcut} aria-disabled={isOutside} onClick={go}>
        {label}
      </button>
    );
  }

  return (
    <nav className="pager" aria-label="Pages">
      <span role="status">{(last > 1 ? range : '') + counted(total, noun)}</span>
      {last > 1 && (
        <div className="actions">
          {step('Previous', '[', page - 1)}
          {step('Next', ']', page + 1)}
        </div>
      )}
    </nav>
  );
}
