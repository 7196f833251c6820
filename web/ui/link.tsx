import type { ComponentProps, MouseEvent, ReactNode } from 'react';
import { hrefOf, navigate } from '../location';

type AnchorProps = Omit<ComponentProps<'a'>, 'href' | 'onClick'>;

/** A link to a place in the app. */
export function Link({ to, ...props }: AnchorProps & { to: string }): ReactNode {
  function follow(event: MouseEvent): void {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(to);
  }
  return <a {...props} href={hrefOf(to)} onClick={follow} />;
}

/** The address, if it is one that a browser opens over http or https. */
export function webUrl(text: string, base?: URL): URL | undefined {
  const url = URL.canParse(text, base) ? new URL(text, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url : undefined;
}

/** A link to an address from users' data. Anything but a web address stays text. */
export function ExternalLink({ url, ...props }: AnchorProps & { url: string }): ReactNode {
  const href = webUrl(url)?.href;
  if (!href) return <span className={props.className}>{props.children}</span>;
  return <a {...props} href={href} target="_blank" rel="noopener noreferrer nofollow" />;
}
