import type { ReactNode } from 'react';
import { counted, formatDay, formatNumber, type Noun } from '../ui/format';

const DAY_MS = 86_400_000;
/** A few days' bars stay bars, rather than filling the chart. */
const FEWEST_DAYS = 30;

interface DayChartProps {
  /** At least one, in any order. Each starts at midnight in UTC. */
  days: readonly { readonly day: string; readonly count: number }[];
  noun: Noun;
}

/** Counts along a time axis, on which a day with none takes its room too. */
export function DayChart({ days, noun }: DayChartProps): ReactNode {
  const times = days.map(({ day }) => Date.parse(day));
  const last = Math.max(...times);
  const first = Math.min(...times, last - (FEWEST_DAYS - 1) * DAY_MS);
  const length = (last - first) / DAY_MS + 1;
  const most = Math.max(...days.map(({ count }) => count));
  const total = days.reduce((sum, { count }) => sum + count, 0);
  const summary = `${counted(total, noun)} from ${formatDay(first)} to ${formatDay(last)}, at most ${most} in a day`;
  return (
    <figure className="day-chart">
      <div className="scale" aria-hidden>
        <span>{formatNumber(most)}</span>
        <span>0</span>
      </div>
      <svg role="img" aria-label={summary} viewBox={`0 0 ${length} ${most}`} preserveAspectRatio="none">
        {days.map(({ day, count }) => (
          <rect
            key={day}
            x={(Date.parse(day) - first) / DAY_MS + 0.2}
            y={most - count}
            width={0.6}
            height={count}
          >
            <title>{`${formatDay(day)}: ${counted(count, noun)}`}</title>
          </rect>
        ))}
      </svg>
      <figcaption aria-hidden>
        <span>{formatDay(first)}</span>
        <span>{formatDay(last)}</span>
      </figcaption>
    </figure>
  );
}
