import { useParams, usePath, usePlace } from '../location';

/** The query that brings a person back, after signing in or registering, to where they were. */
export function useReturnQuery(): string {
  const [path, place, params] = [usePath(), usePlace(), useParams()];
  const next = path === '/sign-in' || path === '/register' ? params.get('next') : place;
  return next && next !== '/' ? `?${new URLSearchParams({ next }).toString()}` : '';
}
