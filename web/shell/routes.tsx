import type { ReactNode } from 'react';
import { RegisterPage, SignInPage } from '../accounts/account-pages';
import { Restricted } from '../accounts/restricted';
import { BookmarksPage } from '../bookmarks/bookmarks-page';
import { BoardsPage, TagsPage } from '../bookmarks/label-pages';
import { PublicPage } from '../bookmarks/public-page';
import { CompaniesPage, CompanyPage } from '../directory/company-pages';
import { EmployeesPage } from '../directory/employee-list';
import { toPositiveInt } from '../location';
import { CustomerPage } from '../rentals/customer-page';
import { CustomersPage } from '../rentals/customers-page';
import { GenresPage } from '../rentals/genres-page';
import { HomePage } from '../rentals/home-page';
import { MoviePage } from '../rentals/movie-page';
import { MoviesPage } from '../rentals/movies-page';
import { RentalsPage } from '../rentals/rental-list';
import { NotFound } from '../ui/page';

export interface Place {
  readonly path: string;
  readonly title: string;
  readonly Page: () => ReactNode;
  /** The page of one row, at the path and its id. */
  readonly Detail?: (props: { id: number }) => ReactNode;
  readonly only?: 'members' | 'staff';
}

interface Area {
  readonly title: string;
  readonly shortcut: string;
  readonly places: readonly [Place, ...Place[]];
}

/** The three apps, as the header shows them. */
export const AREAS: readonly Area[] = [
  {
    title: 'Rental desk',
    shortcut: '1',
    places: [
      { path: '/', title: 'Latest', Page: HomePage },
      { path: '/movies', title: 'Movies', Page: MoviesPage, Detail: MoviePage },
      { path: '/genres', title: 'Genres', Page: GenresPage },
      { path: '/customers', title: 'Customers', Page: CustomersPage, Detail: CustomerPage, only: 'staff' },
      { path: '/rentals', title: 'Rentals', Page: RentalsPage, only: 'staff' },
    ],
  },
  {
    title: 'Directory',
    shortcut: '2',
    places: [
      { path: '/employees', title: 'Employees', Page: EmployeesPage },
      { path: '/companies', title: 'Companies', Page: CompaniesPage, Detail: CompanyPage },
    ],
  },
  {
    title: 'Bookmarks',
    shortcut: '3',
    places: [
      { path: '/bookmarks', title: 'Mine', Page: BookmarksPage, only: 'members' },
      { path: '/boards', title: 'Boards', Page: BoardsPage, only: 'members' },
      { path: '/tags', title: 'Tags', Page: TagsPage, only: 'members' },
      { path: '/public', title: 'Public', Page: PublicPage },
    ],
  },
];

export function isAt(place: Place, path: string): boolean {
  return path === place.path || path.startsWith(`${place.path}/`);
}

export function pageAt(path: string): ReactNode {
  if (path === '/sign-in') return <SignInPage />;
  if (path === '/register') return <RegisterPage />;
  const place = AREAS.flatMap(({ places }) => places).find((each) => isAt(each, path));
  const id = place && toPositiveInt(path.slice(place.path.length + 1));
  const page = path === place?.path ? <place.Page /> : id && place.Detail && <place.Detail id={id} />;
  if (!page) return <NotFound what="page" back={place?.path ?? '/'} />;
  return place?.only ? <Restricted to={place.only}>{page}</Restricted> : page;
}
