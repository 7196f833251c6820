import { type ReactNode, useState } from 'react';
import type { MovieCardFragment } from '../generated/graphql';
import { API_ROOT } from '../location';
import { webUrl } from '../ui/link';

/** FNV-1a, so that a title has the same cover everywhere. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return value >>> 0;
}

/** A sun over hills, with its colours and shapes drawn from the title. */
function GeneratedCover({ title }: { title: string }): ReactNode {
  const between = (name: string, low: number, high: number): number =>
    low + (hash(name + title) % (high - low));
  const hue = between('hue', 0, 360);
  const hill = (name: string, y: number): string =>
    `M0 ${between(name, y - 10, y + 10)}Q${between(name, 20, 80)} ${y - 22} 100 ${between(`${name}.`, y - 10, y + 10)}V150H0Z`;
  return (
    <div className="cover" aria-hidden>
      <svg viewBox="0 0 100 150">
        <rect width={100} height={150} fill={`oklch(0.62 0.09 ${hue})`} />
        <circle
          cx={between('x', 22, 78)}
          cy={between('y', 28, 62)}
          r={between('r', 10, 24)}
          fill={`oklch(0.9 0.08 ${hue + 50})`}
        />
        <path d={hill('far', 82)} fill={`oklch(0.44 0.08 ${hue - 15})`} />
        <path d={hill('near', 102)} fill={`oklch(0.28 0.06 ${hue - 30})`} />
      </svg>
      <span>{title}</span>
    </div>
  );
}

export function Cover({ movie: { title, imageUrl } }: { movie: MovieCardFragment }): ReactNode {
  const [broken, setBroken] = useState<string>();
  // The path is below the API's root, wherever that is mounted.
  const source = imageUrl && webUrl(imageUrl.replace(/^\//, ''), API_ROOT)?.href;
  if (!source || source === broken) return <GeneratedCover title={title} />;
  return (
    <img
      className="cover"
      src={source}
      alt=""
      loading="lazy"
      onError={() => {
        setBroken(source);
      }}
    />
  );
}
