import type { ReactNode } from 'react';
import { formatNumber } from '../ui/format';
import { Link } from '../ui/link';

interface Bar {
  readonly label: string;
  readonly count: number;
  readonly to: string;
}

/** Counts by category. It is a list, so it reads as well as it looks. */
export function BarChart({ bars }: { bars: readonly Bar[] }): ReactNode {
  const most = Math.max(1, ...bars.map(({ count }) => count));
  return (
    <ul className="bar-chart">
      {bars.map(({ label, count, to }) => (
        <li key={to}>
          <Link to={to}>{label}</Link>
          <svg aria-hidden>
            <rect width={`${(100 * count) / most}%`} height="100%" rx={2} />
          </svg>
          <span>{formatNumber(count)}</span>
        </li>
      ))}
    </ul>
  );
}
