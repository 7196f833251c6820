import { Store, useStore } from './store';

/** Where the app is served, and the API above it. The scripts are in the app's root folder. */
export const APP_ROOT = new URL('./', import.meta.url);
export const API_ROOT = new URL('../', APP_ROOT);

/** The path and query below the app's root, such as `/movies?page=2`. */
function current(): string {
  return `/${location.pathname.slice(APP_ROOT.pathname.length)}${location.search}`;
}

const place = new Store(current());
addEventListener('popstate', () => {
  place.set(current());
});

/** The address of a place. It is inside the app whatever `to` holds. */
export function hrefOf(to: string): string {
  const { pathname, search } = new URL(`./${to.replace(/^\/+/, '')}`, APP_ROOT);
  return pathname.startsWith(APP_ROOT.pathname) ? pathname + search : APP_ROOT.pathname;
}

export function navigate(to: string, { replace = false } = {}): void {
  history[replace || to === current() ? 'replaceState' : 'pushState'](null, '', hrefOf(to));
  place.set(current());
}

export function usePlace(): string {
  return useStore(place);
}

function split(to: string): [path: string, params: URLSearchParams] {
  const [path = '/', ...query] = to.split('?');
  return [path, new URLSearchParams(query.join('?'))];
}

export function usePath(): string {
  return split(usePlace())[0].replace(/(.)\/$/, '$1');
}

export function useParams(): URLSearchParams {
  return split(usePlace())[1];
}

/** The present place with other parameters; an empty value removes one. Any change goes back to the first page. */
export function withParams(changes: Readonly<Record<string, string>>): string {
  const [path, params] = split(current());
  for (const [name, value] of Object.entries({ page: '', ...changes })) {
    if (value === '') params.delete(name);
    else params.set(name, value);
  }
  const query = params.toString();
  return query ? `${path}?${query}` : path;
}

/** A positive number that fits GraphQL's `Int`, from text that anyone may have typed into the address bar. */
export function toPositiveInt(text: string | null | undefined): number | undefined {
  return text && /^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined;
}
