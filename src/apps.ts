import type { EntityClass, MigrationObject } from '@mikro-orm/core';
import { AuthToken } from './entities/accounts/auth-token';
import type { Caller } from './entities/accounts/caller';
import { ErrorLog, errorLogResource } from './entities/accounts/error-log';
import { LoginThrottle } from './entities/accounts/login-throttle';
import { Role, roleResource } from './entities/accounts/role';
import { User, userResource } from './entities/accounts/user';
import { Board, boardResource } from './entities/bookmarks/board';
import { Bookmark, bookmarkResource } from './entities/bookmarks/bookmark';
import { Tag, tagResource } from './entities/bookmarks/tag';
import { Address, addressResource } from './entities/directory/address';
import { Company, companyResource } from './entities/directory/company';
import { Employee, employeeResource } from './entities/directory/employee';
import { Customer, customerResource } from './entities/rentals/customer';
import { Genre, genreResource } from './entities/rentals/genre';
import { Movie, movieResource } from './entities/rentals/movie';
import { MovieImage } from './entities/rentals/movie-image';
import { Rental, rentalResource } from './entities/rentals/rental';
import { Stock, stockResource } from './entities/rentals/stock';
import type { DataApiOptions } from './index';
import { AccountResolver } from './resolvers/accounts/account-resolver';
import { AdminResolver } from './resolvers/accounts/admin-resolver';
import { authenticate } from './resolvers/accounts/authenticate';
import { logError } from './resolvers/accounts/log-error';
import { BookmarkResolver } from './resolvers/bookmarks/bookmark-resolver';
import { bookmarkFileRoutes } from './resolvers/bookmarks/file-routes';
import { DirectoryResolver } from './resolvers/directory/directory-resolver';
import { imageRoutes } from './resolvers/rentals/image-routes';
import { MovieResolver } from './resolvers/rentals/movie-resolver';
import { RentalResolver } from './resolvers/rentals/rental-resolver';

export type { Caller as Account } from './entities/accounts/caller';
export { User } from './entities/accounts/user';
export { addUser } from './resolvers/accounts/add-user';

/** Every entity of the bundled apps, exposed or not. */
export const entities: EntityClass<object>[] = [
  User,
  Role,
  ErrorLog,
  AuthToken,
  LoginThrottle,
  Company,
  Address,
  Employee,
  Genre,
  Movie,
  MovieImage,
  Stock,
  Customer,
  Rental,
  Bookmark,
  Board,
  Tag,
];

const resources = [
  userResource,
  roleResource,
  errorLogResource,
  companyResource,
  addressResource,
  employeeResource,
  genreResource,
  movieResource,
  stockResource,
  customerResource,
  rentalResource,
  bookmarkResource,
  boardResource,
  tagResource,
];

/** All that `createDataApi` needs besides an ORM with the `entities`: `createDataApi({ orm, ...bundledApps })`. */
export const bundledApps: Required<
  Pick<DataApiOptions<Caller>, 'resources' | 'resolvers' | 'routes' | 'authenticate' | 'onError'>
> = {
  resources,
  resolvers: [
    AccountResolver,
    AdminResolver,
    DirectoryResolver,
    MovieResolver,
    RentalResolver,
    BookmarkResolver,
  ],
  routes: [...imageRoutes, ...bookmarkFileRoutes],
  authenticate,
  onError: logError,
};

/** Oldest first. Databases record these names, so a released one never changes. */
export const migrations: MigrationObject[] = [
  {
    name: '0001-create-apps',
    get class() {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a pending migration is worth loading
      return (require('./migrations/0001-create-apps') as typeof import('./migrations/0001-create-apps'))
        .CreateApps;
    },
  },
];
