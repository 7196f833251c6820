/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type AddressCreateInput = {
  city: string;
  country: string;
  state?: string | null | undefined;
  zipCode: string;
};

export type AddressFilter = {
  and?: Array<AddressFilter> | null | undefined;
  city?: StringFilter | null | undefined;
  country?: StringFilter | null | undefined;
  id?: IntFilter | null | undefined;
  not?: AddressFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<AddressFilter> | null | undefined;
  state?: StringFilter | null | undefined;
  version?: IntFilter | null | undefined;
  zipCode?: StringFilter | null | undefined;
};

export type AddressOrder = {
  city?: SortDirection | null | undefined;
  country?: SortDirection | null | undefined;
  id?: SortDirection | null | undefined;
  state?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
  zipCode?: SortDirection | null | undefined;
};

export type BoardCreateInput = {
  bookmarks?: BookmarkLinksInput | null | undefined;
  title: string;
};

export type BoardFilter = {
  and?: Array<BoardFilter> | null | undefined;
  bookmarks?: BookmarkCollectionFilter | null | undefined;
  id?: IntFilter | null | undefined;
  not?: BoardFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<BoardFilter> | null | undefined;
  owner?: UserFilter | null | undefined;
  ownerId?: IntFilter | null | undefined;
  title?: StringFilter | null | undefined;
  version?: IntFilter | null | undefined;
};

export type BoardOrder = {
  bookmarks?: CollectionOrder | null | undefined;
  id?: SortDirection | null | undefined;
  owner?: UserOrder | null | undefined;
  ownerId?: SortDirection | null | undefined;
  title?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type BookmarkCollectionFilter = {
  all?: BookmarkFilter | null | undefined;
  any?: BookmarkFilter | null | undefined;
  count?: IntFilter | null | undefined;
  none?: BookmarkFilter | null | undefined;
};

export type BookmarkCreateInput = {
  board?: BoardCreateInput | null | undefined;
  boardId?: number | null | undefined;
  description?: string | null | undefined;
  isPublic?: boolean | null | undefined;
  isRead?: boolean | null | undefined;
  isStarred?: boolean | null | undefined;
  rating?: number | null | undefined;
  tags?: TagLinksInput | null | undefined;
  title: string;
  url: string;
};

export type BookmarkFilter = {
  and?: Array<BookmarkFilter> | null | undefined;
  board?: BoardFilter | null | undefined;
  boardId?: IntFilter | null | undefined;
  createdAt?: DateTimeFilter | null | undefined;
  description?: StringFilter | null | undefined;
  id?: IntFilter | null | undefined;
  isPublic?: BooleanFilter | null | undefined;
  isRead?: BooleanFilter | null | undefined;
  isStarred?: BooleanFilter | null | undefined;
  not?: BookmarkFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<BookmarkFilter> | null | undefined;
  owner?: UserFilter | null | undefined;
  ownerId?: IntFilter | null | undefined;
  rating?: IntFilter | null | undefined;
  tags?: TagCollectionFilter | null | undefined;
  title?: StringFilter | null | undefined;
  url?: StringFilter | null | undefined;
  version?: IntFilter | null | undefined;
};

export type BookmarkKeyInput = {
  id: number;
};

export type BookmarkLinksInput = {
  connect?: Array<BookmarkKeyInput> | null | undefined;
  create?: Array<BookmarkCreateInput> | null | undefined;
  delete?: Array<BookmarkKeyInput> | null | undefined;
  disconnect?: Array<BookmarkKeyInput> | null | undefined;
  update?: Array<BookmarkNestedUpdateInput> | null | undefined;
};

export type BookmarkNestedUpdateInput = {
  ifVersion?: number | null | undefined;
  input: BookmarkUpdateInput;
  key: BookmarkKeyInput;
};

export type BookmarkOrder = {
  board?: BoardOrder | null | undefined;
  boardId?: SortDirection | null | undefined;
  createdAt?: SortDirection | null | undefined;
  description?: SortDirection | null | undefined;
  id?: SortDirection | null | undefined;
  isPublic?: SortDirection | null | undefined;
  isRead?: SortDirection | null | undefined;
  isStarred?: SortDirection | null | undefined;
  owner?: UserOrder | null | undefined;
  ownerId?: SortDirection | null | undefined;
  rating?: SortDirection | null | undefined;
  tags?: CollectionOrder | null | undefined;
  title?: SortDirection | null | undefined;
  url?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type BookmarkUpdateInput = {
  board?: BoardCreateInput | null | undefined;
  boardId?: number | null | undefined;
  description?: string | null | undefined;
  isPublic?: boolean | null | undefined;
  isRead?: boolean | null | undefined;
  isStarred?: boolean | null | undefined;
  rating?: number | null | undefined;
  tags?: TagLinksInput | null | undefined;
  title?: string | null | undefined;
  url?: string | null | undefined;
};

export type BooleanFilter = {
  eq?: boolean | null | undefined;
  ge?: boolean | null | undefined;
  gt?: boolean | null | undefined;
  in?: Array<boolean | null | undefined> | null | undefined;
  isNull?: boolean | null | undefined;
  le?: boolean | null | undefined;
  lt?: boolean | null | undefined;
  ne?: boolean | null | undefined;
  notIn?: Array<boolean | null | undefined> | null | undefined;
};

export type CollectionOrder = {
  count?: SortDirection | null | undefined;
};

export type CompanyCreateInput = {
  employees?: EmployeeLinksInput | null | undefined;
  name: string;
};

export type CompanyFilter = {
  and?: Array<CompanyFilter> | null | undefined;
  employees?: EmployeeCollectionFilter | null | undefined;
  id?: IntFilter | null | undefined;
  name?: StringFilter | null | undefined;
  not?: CompanyFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<CompanyFilter> | null | undefined;
  version?: IntFilter | null | undefined;
};

export type CompanyOrder = {
  employees?: CollectionOrder | null | undefined;
  id?: SortDirection | null | undefined;
  name?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type CustomerCreateInput = {
  dateOfBirth: string;
  email: string;
  firstName: string;
  identityCard: string;
  lastName: string;
  mobile: string;
};

export type CustomerFilter = {
  and?: Array<CustomerFilter> | null | undefined;
  dateOfBirth?: DateFilter | null | undefined;
  email?: StringFilter | null | undefined;
  firstName?: StringFilter | null | undefined;
  id?: IntFilter | null | undefined;
  identityCard?: StringFilter | null | undefined;
  lastName?: StringFilter | null | undefined;
  mobile?: StringFilter | null | undefined;
  not?: CustomerFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<CustomerFilter> | null | undefined;
  registeredAt?: DateTimeFilter | null | undefined;
  rentals?: RentalCollectionFilter | null | undefined;
  uniqueKey?: UuidFilter | null | undefined;
  version?: IntFilter | null | undefined;
};

export type CustomerOrder = {
  dateOfBirth?: SortDirection | null | undefined;
  email?: SortDirection | null | undefined;
  firstName?: SortDirection | null | undefined;
  id?: SortDirection | null | undefined;
  identityCard?: SortDirection | null | undefined;
  lastName?: SortDirection | null | undefined;
  mobile?: SortDirection | null | undefined;
  registeredAt?: SortDirection | null | undefined;
  rentals?: CollectionOrder | null | undefined;
  uniqueKey?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type CustomerUpdateInput = {
  dateOfBirth?: string | null | undefined;
  email?: string | null | undefined;
  firstName?: string | null | undefined;
  identityCard?: string | null | undefined;
  lastName?: string | null | undefined;
  mobile?: string | null | undefined;
};

export type DateFilter = {
  eq?: string | null | undefined;
  ge?: string | null | undefined;
  gt?: string | null | undefined;
  in?: Array<string | null | undefined> | null | undefined;
  isNull?: boolean | null | undefined;
  le?: string | null | undefined;
  lt?: string | null | undefined;
  ne?: string | null | undefined;
  notIn?: Array<string | null | undefined> | null | undefined;
};

export type DateTimeFilter = {
  eq?: string | null | undefined;
  ge?: string | null | undefined;
  gt?: string | null | undefined;
  in?: Array<string | null | undefined> | null | undefined;
  isNull?: boolean | null | undefined;
  le?: string | null | undefined;
  lt?: string | null | undefined;
  ne?: string | null | undefined;
  notIn?: Array<string | null | undefined> | null | undefined;
};

export type DecimalFilter = {
  eq?: string | null | undefined;
  ge?: string | null | undefined;
  gt?: string | null | undefined;
  in?: Array<string | null | undefined> | null | undefined;
  isNull?: boolean | null | undefined;
  le?: string | null | undefined;
  lt?: string | null | undefined;
  ne?: string | null | undefined;
  notIn?: Array<string | null | undefined> | null | undefined;
};

export type EmployeeCollectionFilter = {
  all?: EmployeeFilter | null | undefined;
  any?: EmployeeFilter | null | undefined;
  count?: IntFilter | null | undefined;
  none?: EmployeeFilter | null | undefined;
};

export type EmployeeCreateInput = {
  address?: AddressCreateInput | null | undefined;
  addressId?: number | null | undefined;
  company?: CompanyCreateInput | null | undefined;
  companyId?: number | null | undefined;
  email: string;
  firstName: string;
  hiredOn?: string | null | undefined;
  manager?: EmployeeCreateInput | null | undefined;
  managerId?: number | null | undefined;
  reports?: EmployeeLinksInput | null | undefined;
  salary?: string | null | undefined;
  surname: string;
};

export type EmployeeFilter = {
  address?: AddressFilter | null | undefined;
  addressId?: IntFilter | null | undefined;
  and?: Array<EmployeeFilter> | null | undefined;
  company?: CompanyFilter | null | undefined;
  companyId?: IntFilter | null | undefined;
  email?: StringFilter | null | undefined;
  firstName?: StringFilter | null | undefined;
  hiredOn?: DateFilter | null | undefined;
  id?: IntFilter | null | undefined;
  manager?: EmployeeFilter | null | undefined;
  managerId?: IntFilter | null | undefined;
  not?: EmployeeFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<EmployeeFilter> | null | undefined;
  reports?: EmployeeCollectionFilter | null | undefined;
  salary?: DecimalFilter | null | undefined;
  surname?: StringFilter | null | undefined;
  version?: IntFilter | null | undefined;
};

export type EmployeeKeyInput = {
  id: number;
};

export type EmployeeLinksInput = {
  connect?: Array<EmployeeKeyInput> | null | undefined;
  create?: Array<EmployeeCreateInput> | null | undefined;
  delete?: Array<EmployeeKeyInput> | null | undefined;
  disconnect?: Array<EmployeeKeyInput> | null | undefined;
  update?: Array<EmployeeNestedUpdateInput> | null | undefined;
};

export type EmployeeNestedUpdateInput = {
  ifVersion?: number | null | undefined;
  input: EmployeeUpdateInput;
  key: EmployeeKeyInput;
};

export type EmployeeOrder = {
  address?: AddressOrder | null | undefined;
  addressId?: SortDirection | null | undefined;
  company?: CompanyOrder | null | undefined;
  companyId?: SortDirection | null | undefined;
  email?: SortDirection | null | undefined;
  firstName?: SortDirection | null | undefined;
  hiredOn?: SortDirection | null | undefined;
  id?: SortDirection | null | undefined;
  manager?: EmployeeOrder | null | undefined;
  managerId?: SortDirection | null | undefined;
  reports?: CollectionOrder | null | undefined;
  salary?: SortDirection | null | undefined;
  surname?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type EmployeeUpdateInput = {
  address?: AddressCreateInput | null | undefined;
  addressId?: number | null | undefined;
  company?: CompanyCreateInput | null | undefined;
  companyId?: number | null | undefined;
  email?: string | null | undefined;
  firstName?: string | null | undefined;
  hiredOn?: string | null | undefined;
  manager?: EmployeeCreateInput | null | undefined;
  managerId?: number | null | undefined;
  reports?: EmployeeLinksInput | null | undefined;
  salary?: string | null | undefined;
  surname?: string | null | undefined;
};

export type GenreCreateInput = {
  movies?: MovieLinksInput | null | undefined;
  name: string;
};

export type GenreFilter = {
  and?: Array<GenreFilter> | null | undefined;
  id?: IntFilter | null | undefined;
  movies?: MovieCollectionFilter | null | undefined;
  name?: StringFilter | null | undefined;
  not?: GenreFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<GenreFilter> | null | undefined;
  version?: IntFilter | null | undefined;
};

export type GenreOrder = {
  id?: SortDirection | null | undefined;
  movies?: CollectionOrder | null | undefined;
  name?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type IntFilter = {
  eq?: number | null | undefined;
  ge?: number | null | undefined;
  gt?: number | null | undefined;
  in?: Array<number | null | undefined> | null | undefined;
  isNull?: boolean | null | undefined;
  le?: number | null | undefined;
  lt?: number | null | undefined;
  ne?: number | null | undefined;
  notIn?: Array<number | null | undefined> | null | undefined;
};

export type MovieCollectionFilter = {
  all?: MovieFilter | null | undefined;
  any?: MovieFilter | null | undefined;
  count?: IntFilter | null | undefined;
  none?: MovieFilter | null | undefined;
};

export type MovieCreateInput = {
  description: string;
  director: string;
  genre?: GenreCreateInput | null | undefined;
  genreId?: number | null | undefined;
  producer: string;
  rating: number;
  releaseDate: string;
  stocks?: StockLinksInput | null | undefined;
  title: string;
  trailerUrl?: string | null | undefined;
  writer: string;
};

export type MovieFilter = {
  and?: Array<MovieFilter> | null | undefined;
  description?: StringFilter | null | undefined;
  director?: StringFilter | null | undefined;
  genre?: GenreFilter | null | undefined;
  genreId?: IntFilter | null | undefined;
  id?: IntFilter | null | undefined;
  imageUrl?: StringFilter | null | undefined;
  isAvailable?: BooleanFilter | null | undefined;
  not?: MovieFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<MovieFilter> | null | undefined;
  producer?: StringFilter | null | undefined;
  rating?: IntFilter | null | undefined;
  releaseDate?: DateFilter | null | undefined;
  rentalHistory?: RentalCollectionFilter | null | undefined;
  stocks?: StockCollectionFilter | null | undefined;
  title?: StringFilter | null | undefined;
  trailerUrl?: StringFilter | null | undefined;
  version?: IntFilter | null | undefined;
  writer?: StringFilter | null | undefined;
};

export type MovieKeyInput = {
  id: number;
};

export type MovieLinksInput = {
  connect?: Array<MovieKeyInput> | null | undefined;
  create?: Array<MovieCreateInput> | null | undefined;
  delete?: Array<MovieKeyInput> | null | undefined;
  disconnect?: Array<MovieKeyInput> | null | undefined;
  update?: Array<MovieNestedUpdateInput> | null | undefined;
};

export type MovieNestedUpdateInput = {
  ifVersion?: number | null | undefined;
  input: MovieUpdateInput;
  key: MovieKeyInput;
};

export type MovieOrder = {
  description?: SortDirection | null | undefined;
  director?: SortDirection | null | undefined;
  genre?: GenreOrder | null | undefined;
  genreId?: SortDirection | null | undefined;
  id?: SortDirection | null | undefined;
  imageUrl?: SortDirection | null | undefined;
  isAvailable?: SortDirection | null | undefined;
  producer?: SortDirection | null | undefined;
  rating?: SortDirection | null | undefined;
  releaseDate?: SortDirection | null | undefined;
  rentalHistory?: CollectionOrder | null | undefined;
  stocks?: CollectionOrder | null | undefined;
  title?: SortDirection | null | undefined;
  trailerUrl?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
  writer?: SortDirection | null | undefined;
};

export type MovieUpdateInput = {
  description?: string | null | undefined;
  director?: string | null | undefined;
  genre?: GenreCreateInput | null | undefined;
  genreId?: number | null | undefined;
  producer?: string | null | undefined;
  rating?: number | null | undefined;
  releaseDate?: string | null | undefined;
  stocks?: StockLinksInput | null | undefined;
  title?: string | null | undefined;
  trailerUrl?: string | null | undefined;
  writer?: string | null | undefined;
};

export type RegisterInput = {
  email: string;
  password: string;
  username: string;
};

export type RentalCollectionFilter = {
  all?: RentalFilter | null | undefined;
  any?: RentalFilter | null | undefined;
  count?: IntFilter | null | undefined;
  none?: RentalFilter | null | undefined;
};

export type RentalFilter = {
  and?: Array<RentalFilter> | null | undefined;
  customer?: CustomerFilter | null | undefined;
  customerId?: IntFilter | null | undefined;
  id?: IntFilter | null | undefined;
  not?: RentalFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<RentalFilter> | null | undefined;
  rentedAt?: DateTimeFilter | null | undefined;
  returnedAt?: DateTimeFilter | null | undefined;
  status?: RentalStatusFilter | null | undefined;
  stock?: StockFilter | null | undefined;
  stockId?: IntFilter | null | undefined;
  version?: IntFilter | null | undefined;
};

export type RentalOrder = {
  customer?: CustomerOrder | null | undefined;
  customerId?: SortDirection | null | undefined;
  id?: SortDirection | null | undefined;
  rentedAt?: SortDirection | null | undefined;
  returnedAt?: SortDirection | null | undefined;
  status?: SortDirection | null | undefined;
  stock?: StockOrder | null | undefined;
  stockId?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type RentalStatus =
  | 'BORROWED'
  | 'RETURNED';

export type RentalStatusFilter = {
  eq?: RentalStatus | null | undefined;
  ge?: RentalStatus | null | undefined;
  gt?: RentalStatus | null | undefined;
  in?: Array<RentalStatus | null | undefined> | null | undefined;
  isNull?: boolean | null | undefined;
  le?: RentalStatus | null | undefined;
  lt?: RentalStatus | null | undefined;
  ne?: RentalStatus | null | undefined;
  notIn?: Array<RentalStatus | null | undefined> | null | undefined;
};

export type RoleCollectionFilter = {
  all?: RoleFilter | null | undefined;
  any?: RoleFilter | null | undefined;
  count?: IntFilter | null | undefined;
  none?: RoleFilter | null | undefined;
};

export type RoleFilter = {
  and?: Array<RoleFilter> | null | undefined;
  id?: IntFilter | null | undefined;
  name?: StringFilter | null | undefined;
  not?: RoleFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<RoleFilter> | null | undefined;
  users?: UserCollectionFilter | null | undefined;
};

export type SortDirection =
  | 'ASC'
  | 'DESC';

export type StockCollectionFilter = {
  all?: StockFilter | null | undefined;
  any?: StockFilter | null | undefined;
  count?: IntFilter | null | undefined;
  none?: StockFilter | null | undefined;
};

export type StockCreateInput = {
  movie?: MovieCreateInput | null | undefined;
  movieId?: number | null | undefined;
};

export type StockFilter = {
  and?: Array<StockFilter> | null | undefined;
  id?: IntFilter | null | undefined;
  isAvailable?: BooleanFilter | null | undefined;
  movie?: MovieFilter | null | undefined;
  movieId?: IntFilter | null | undefined;
  not?: StockFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<StockFilter> | null | undefined;
  rentals?: RentalCollectionFilter | null | undefined;
  uniqueKey?: UuidFilter | null | undefined;
  version?: IntFilter | null | undefined;
};

export type StockKeyInput = {
  id: number;
};

export type StockLinksInput = {
  connect?: Array<StockKeyInput> | null | undefined;
  create?: Array<StockCreateInput> | null | undefined;
  delete?: Array<StockKeyInput> | null | undefined;
  disconnect?: Array<StockKeyInput> | null | undefined;
  update?: Array<StockNestedUpdateInput> | null | undefined;
};

export type StockNestedUpdateInput = {
  ifVersion?: number | null | undefined;
  input: StockUpdateInput;
  key: StockKeyInput;
};

export type StockOrder = {
  id?: SortDirection | null | undefined;
  isAvailable?: SortDirection | null | undefined;
  movie?: MovieOrder | null | undefined;
  movieId?: SortDirection | null | undefined;
  rentals?: CollectionOrder | null | undefined;
  uniqueKey?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type StockUpdateInput = {
  movie?: MovieCreateInput | null | undefined;
  movieId?: number | null | undefined;
};

export type StringFilter = {
  contains?: string | null | undefined;
  endsWith?: string | null | undefined;
  eq?: string | null | undefined;
  ge?: string | null | undefined;
  gt?: string | null | undefined;
  ignoreCase?: boolean | null | undefined;
  in?: Array<string | null | undefined> | null | undefined;
  isNull?: boolean | null | undefined;
  le?: string | null | undefined;
  lt?: string | null | undefined;
  ne?: string | null | undefined;
  notIn?: Array<string | null | undefined> | null | undefined;
  startsWith?: string | null | undefined;
};

export type TagCollectionFilter = {
  all?: TagFilter | null | undefined;
  any?: TagFilter | null | undefined;
  count?: IntFilter | null | undefined;
  none?: TagFilter | null | undefined;
};

export type TagCreateInput = {
  bookmarks?: BookmarkLinksInput | null | undefined;
  title: string;
};

export type TagFilter = {
  and?: Array<TagFilter> | null | undefined;
  bookmarks?: BookmarkCollectionFilter | null | undefined;
  id?: IntFilter | null | undefined;
  not?: TagFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<TagFilter> | null | undefined;
  owner?: UserFilter | null | undefined;
  ownerId?: IntFilter | null | undefined;
  title?: StringFilter | null | undefined;
  version?: IntFilter | null | undefined;
};

export type TagKeyInput = {
  id: number;
};

export type TagLinksInput = {
  connect?: Array<TagKeyInput> | null | undefined;
  create?: Array<TagCreateInput> | null | undefined;
  delete?: Array<TagKeyInput> | null | undefined;
  disconnect?: Array<TagKeyInput> | null | undefined;
  update?: Array<TagNestedUpdateInput> | null | undefined;
};

export type TagNestedUpdateInput = {
  ifVersion?: number | null | undefined;
  input: TagUpdateInput;
  key: TagKeyInput;
};

export type TagOrder = {
  bookmarks?: CollectionOrder | null | undefined;
  id?: SortDirection | null | undefined;
  owner?: UserOrder | null | undefined;
  ownerId?: SortDirection | null | undefined;
  title?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type TagUpdateInput = {
  bookmarks?: BookmarkLinksInput | null | undefined;
  title?: string | null | undefined;
};

export type UuidFilter = {
  eq?: string | null | undefined;
  ge?: string | null | undefined;
  gt?: string | null | undefined;
  in?: Array<string | null | undefined> | null | undefined;
  isNull?: boolean | null | undefined;
  le?: string | null | undefined;
  lt?: string | null | undefined;
  ne?: string | null | undefined;
  notIn?: Array<string | null | undefined> | null | undefined;
};

export type UserCollectionFilter = {
  all?: UserFilter | null | undefined;
  any?: UserFilter | null | undefined;
  count?: IntFilter | null | undefined;
  none?: UserFilter | null | undefined;
};

export type UserFilter = {
  and?: Array<UserFilter> | null | undefined;
  createdAt?: DateTimeFilter | null | undefined;
  email?: StringFilter | null | undefined;
  fullName?: StringFilter | null | undefined;
  id?: IntFilter | null | undefined;
  isLocked?: BooleanFilter | null | undefined;
  not?: UserFilter | null | undefined;
  odata?: string | null | undefined;
  or?: Array<UserFilter> | null | undefined;
  roles?: RoleCollectionFilter | null | undefined;
  username?: StringFilter | null | undefined;
  version?: IntFilter | null | undefined;
};

export type UserOrder = {
  createdAt?: SortDirection | null | undefined;
  email?: SortDirection | null | undefined;
  fullName?: SortDirection | null | undefined;
  id?: SortDirection | null | undefined;
  isLocked?: SortDirection | null | undefined;
  roles?: CollectionOrder | null | undefined;
  username?: SortDirection | null | undefined;
  version?: SortDirection | null | undefined;
};

export type AccountFragment = { id: number, username: string, roles: { items: Array<{ name: string }> } };

export type MeQueryVariables = Exact<{ [key: string]: never; }>;


export type MeQuery = { me: { id: number, username: string, roles: { items: Array<{ name: string }> } } | null };

export type LoginMutationVariables = Exact<{
  username: string;
  password: string;
}>;


export type LoginMutation = { login: { token: string, user: { id: number, username: string, roles: { items: Array<{ name: string }> } } } };

export type RegisterMutationVariables = Exact<{
  input: RegisterInput;
}>;


export type RegisterMutation = { register: { token: string, user: { id: number, username: string, roles: { items: Array<{ name: string }> } } } };

export type LogoutMutationVariables = Exact<{ [key: string]: never; }>;


export type LogoutMutation = { logout: boolean };

export type SharedBookmarkFragment = { id: number, url: string, title: string, description: string | null, rating: number | null, createdAt: string };

export type BookmarkFragment = { version: number, isRead: boolean, isStarred: boolean, isPublic: boolean, id: number, url: string, title: string, description: string | null, rating: number | null, createdAt: string, board: { id: number, title: string } | null, tags: { items: Array<{ id: number, title: string }> } };

export type BookmarksQueryVariables = Exact<{
  filter?: BookmarkFilter | null | undefined;
  search?: string | null | undefined;
  orderBy?: Array<BookmarkOrder> | BookmarkOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
}>;


export type BookmarksQuery = { bookmarks: { totalCount: number, items: Array<{ version: number, isRead: boolean, isStarred: boolean, isPublic: boolean, id: number, url: string, title: string, description: string | null, rating: number | null, createdAt: string, board: { id: number, title: string } | null, tags: { items: Array<{ id: number, title: string }> } }> } };

export type PublicBookmarksQueryVariables = Exact<{
  search?: string | null | undefined;
  orderBy?: Array<BookmarkOrder> | BookmarkOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
}>;


export type PublicBookmarksQuery = { bookmarks: { totalCount: number, items: Array<{ id: number, url: string, title: string, description: string | null, rating: number | null, createdAt: string }> } };

export type BookmarkQueryVariables = Exact<{
  id: number;
}>;


export type BookmarkQuery = { bookmark: { version: number, isRead: boolean, isStarred: boolean, isPublic: boolean, id: number, url: string, title: string, description: string | null, rating: number | null, createdAt: string, board: { id: number, title: string } | null, tags: { items: Array<{ id: number, title: string }> } } | null };

export type BookmarkByUrlQueryVariables = Exact<{
  url: string;
}>;


export type BookmarkByUrlQuery = { bookmarkByUrl: { version: number, isRead: boolean, isStarred: boolean, isPublic: boolean, id: number, url: string, title: string, description: string | null, rating: number | null, createdAt: string, board: { id: number, title: string } | null, tags: { items: Array<{ id: number, title: string }> } } | null };

export type CreateBookmarkMutationVariables = Exact<{
  input: BookmarkCreateInput;
}>;


export type CreateBookmarkMutation = { createBookmark: { id: number } };

export type UpdateBookmarkMutationVariables = Exact<{
  id: number;
  input: BookmarkUpdateInput;
  ifVersion?: number | null | undefined;
}>;


export type UpdateBookmarkMutation = { updateBookmark: { id: number } | null };

export type DeleteBookmarkMutationVariables = Exact<{
  id: number;
  ifVersion?: number | null | undefined;
}>;


export type DeleteBookmarkMutation = { deleteBookmark: { id: number } | null };

export type ToggleReadMutationVariables = Exact<{
  id: number;
}>;


export type ToggleReadMutation = { toggleBookmarkRead: { id: number } };

export type ToggleStarredMutationVariables = Exact<{
  id: number;
}>;


export type ToggleStarredMutation = { toggleBookmarkStarred: { id: number } };

export type BoardsQueryVariables = Exact<{
  search?: string | null | undefined;
  orderBy?: Array<BoardOrder> | BoardOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
}>;


export type BoardsQuery = { boards: { totalCount: number, items: Array<{ id: number, version: number, title: string, bookmarks: { totalCount: number } }> } };

export type BoardQueryVariables = Exact<{
  id: number;
}>;


export type BoardQuery = { board: { id: number, version: number, name: string } | null };

export type CreateBoardMutationVariables = Exact<{
  name: string;
}>;


export type CreateBoardMutation = { createBoard: { id: number } | null };

export type RenameBoardMutationVariables = Exact<{
  id: number;
  name: string;
  ifVersion?: number | null | undefined;
}>;


export type RenameBoardMutation = { updateBoard: { id: number } | null };

export type DeleteBoardMutationVariables = Exact<{
  id: number;
  ifVersion?: number | null | undefined;
}>;


export type DeleteBoardMutation = { deleteBoard: { id: number } | null };

export type TagsQueryVariables = Exact<{
  search?: string | null | undefined;
  orderBy?: Array<TagOrder> | TagOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
}>;


export type TagsQuery = { tags: { totalCount: number, items: Array<{ id: number, version: number, title: string, bookmarks: { totalCount: number } }> } };

export type TagQueryVariables = Exact<{
  id: number;
}>;


export type TagQuery = { tag: { id: number, version: number, name: string } | null };

export type CreateTagMutationVariables = Exact<{
  name: string;
}>;


export type CreateTagMutation = { createTag: { id: number } | null };

export type RenameTagMutationVariables = Exact<{
  id: number;
  name: string;
  ifVersion?: number | null | undefined;
}>;


export type RenameTagMutation = { updateTag: { id: number } | null };

export type DeleteTagMutationVariables = Exact<{
  id: number;
  ifVersion?: number | null | undefined;
}>;


export type DeleteTagMutation = { deleteTag: { id: number } | null };

export type LabelsByTitleQueryVariables = Exact<{
  board: string;
  tags: Array<string> | string;
}>;


export type LabelsByTitleQuery = { boards: { items: Array<{ id: number }> }, tags: { items: Array<{ id: number, title: string }> } };

export type EmployeeFragment = { id: number, version: number, firstName: string, surname: string, email: string, hiredOn: string | null, salary?: string | null, company: { id: number, name: string }, manager: { id: number, firstName: string, surname: string } | null, address: { city: string, state: string | null, country: string, zipCode: string } };

export type EmployeesQueryVariables = Exact<{
  filter?: EmployeeFilter | null | undefined;
  search?: string | null | undefined;
  orderBy?: Array<EmployeeOrder> | EmployeeOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
  withSalary: boolean;
}>;


export type EmployeesQuery = { employees: { totalCount: number, items: Array<{ id: number, version: number, firstName: string, surname: string, email: string, hiredOn: string | null, salary?: string | null, company: { id: number, name: string }, manager: { id: number, firstName: string, surname: string } | null, address: { city: string, state: string | null, country: string, zipCode: string } }> } };

export type EmployeeQueryVariables = Exact<{
  id: number;
  withSalary: boolean;
}>;


export type EmployeeQuery = { employee: { id: number, version: number, firstName: string, surname: string, email: string, hiredOn: string | null, salary?: string | null, company: { id: number, name: string }, manager: { id: number, firstName: string, surname: string } | null, address: { city: string, state: string | null, country: string, zipCode: string } } | null };

export type EmployeeChoicesQueryVariables = Exact<{
  search: string;
}>;


export type EmployeeChoicesQuery = { employees: { items: Array<{ id: number, firstName: string, surname: string, company: { name: string } }> } };

export type CreateEmployeeMutationVariables = Exact<{
  input: EmployeeCreateInput;
}>;


export type CreateEmployeeMutation = { createEmployee: { id: number } };

export type UpdateEmployeeMutationVariables = Exact<{
  id: number;
  input: EmployeeUpdateInput;
  ifVersion?: number | null | undefined;
}>;


export type UpdateEmployeeMutation = { updateEmployee: { id: number } };

export type DeleteEmployeeMutationVariables = Exact<{
  id: number;
  ifVersion?: number | null | undefined;
}>;


export type DeleteEmployeeMutation = { deleteEmployee: { id: number } };

export type CompaniesQueryVariables = Exact<{
  search?: string | null | undefined;
  orderBy?: Array<CompanyOrder> | CompanyOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
}>;


export type CompaniesQuery = { companies: { totalCount: number, items: Array<{ id: number, version: number, name: string, employees: { totalCount: number } }> } };

export type CompanyQueryVariables = Exact<{
  id: number;
}>;


export type CompanyQuery = { company: { id: number, version: number, name: string } | null };

export type CompanyChoicesQueryVariables = Exact<{
  search: string;
}>;


export type CompanyChoicesQuery = { companies: { items: Array<{ id: number, label: string }> } };

export type CreateCompanyMutationVariables = Exact<{
  name: string;
}>;


export type CreateCompanyMutation = { createCompany: { id: number } };

export type RenameCompanyMutationVariables = Exact<{
  id: number;
  name: string;
  ifVersion?: number | null | undefined;
}>;


export type RenameCompanyMutation = { updateCompany: { id: number } };

export type DeleteCompanyMutationVariables = Exact<{
  id: number;
  ifVersion?: number | null | undefined;
}>;


export type DeleteCompanyMutation = { deleteCompany: { id: number } };

export type MovieCardFragment = { id: number, title: string, releaseDate: string, rating: number, trailerUrl: string | null, imageUrl: string | null, isAvailable: boolean, genre: { id: number, name: string } };

export type MovieFragment = { version: number, description: string, director: string, writer: string, producer: string, id: number, title: string, releaseDate: string, rating: number, trailerUrl: string | null, imageUrl: string | null, isAvailable: boolean, genre: { id: number, name: string } };

export type LatestMoviesQueryVariables = Exact<{ [key: string]: never; }>;


export type LatestMoviesQuery = { latestMovies: Array<{ id: number, title: string, releaseDate: string, rating: number, trailerUrl: string | null, imageUrl: string | null, isAvailable: boolean, genre: { id: number, name: string } }> };

export type MoviesQueryVariables = Exact<{
  filter?: MovieFilter | null | undefined;
  search?: string | null | undefined;
  orderBy?: Array<MovieOrder> | MovieOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
}>;


export type MoviesQuery = { movies: { totalCount: number, items: Array<{ id: number, title: string, releaseDate: string, rating: number, trailerUrl: string | null, imageUrl: string | null, isAvailable: boolean, genre: { id: number, name: string } }> } };

export type MovieQueryVariables = Exact<{
  id: number;
}>;


export type MovieQuery = { movie: { version: number, description: string, director: string, writer: string, producer: string, id: number, title: string, releaseDate: string, rating: number, trailerUrl: string | null, imageUrl: string | null, isAvailable: boolean, genre: { id: number, name: string } } | null };

export type AddMovieMutationVariables = Exact<{
  input: MovieCreateInput;
  numberOfStocks: number;
}>;


export type AddMovieMutation = { addMovie: { id: number, version: number } };

export type UpdateMovieMutationVariables = Exact<{
  id: number;
  input: MovieUpdateInput;
  ifVersion?: number | null | undefined;
}>;


export type UpdateMovieMutation = { updateMovie: { id: number, version: number } };

export type CopiesQueryVariables = Exact<{
  movieId: number;
}>;


export type CopiesQuery = { stocks: { items: Array<{ id: number, version: number, uniqueKey: string, isAvailable: boolean, rentals: { totalCount: number } }> } };

export type AddCopyMutationVariables = Exact<{
  movieId: number;
}>;


export type AddCopyMutation = { createStock: { id: number } | null };

export type DeleteCopyMutationVariables = Exact<{
  id: number;
  ifVersion?: number | null | undefined;
}>;


export type DeleteCopyMutation = { deleteStock: { id: number } | null };

export type GenresQueryVariables = Exact<{
  search?: string | null | undefined;
  orderBy?: Array<GenreOrder> | GenreOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
}>;


export type GenresQuery = { genres: { totalCount: number, items: Array<{ id: number, version: number, name: string, movies: { totalCount: number } }> } };

export type GenreQueryVariables = Exact<{
  id: number;
}>;


export type GenreQuery = { genre: { id: number, version: number, name: string } | null };

export type GenreChoicesQueryVariables = Exact<{
  search: string;
}>;


export type GenreChoicesQuery = { genres: { items: Array<{ id: number, label: string }> } };

export type CreateGenreMutationVariables = Exact<{
  name: string;
}>;


export type CreateGenreMutation = { createGenre: { id: number } };

export type RenameGenreMutationVariables = Exact<{
  id: number;
  name: string;
  ifVersion?: number | null | undefined;
}>;


export type RenameGenreMutation = { updateGenre: { id: number } };

export type DeleteGenreMutationVariables = Exact<{
  id: number;
  ifVersion?: number | null | undefined;
}>;


export type DeleteGenreMutation = { deleteGenre: { id: number } };

export type CustomerFragment = { id: number, version: number, firstName: string, lastName: string, email: string, identityCard: string, uniqueKey: string, dateOfBirth: string, mobile: string, registeredAt: string };

export type CustomersQueryVariables = Exact<{
  search?: string | null | undefined;
  orderBy?: Array<CustomerOrder> | CustomerOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
}>;


export type CustomersQuery = { customers: { totalCount: number, items: Array<{ id: number, version: number, firstName: string, lastName: string, email: string, identityCard: string, uniqueKey: string, dateOfBirth: string, mobile: string, registeredAt: string }> } };

export type CustomerQueryVariables = Exact<{
  id: number;
}>;


export type CustomerQuery = { customer: { id: number, version: number, firstName: string, lastName: string, email: string, identityCard: string, uniqueKey: string, dateOfBirth: string, mobile: string, registeredAt: string } | null };

export type CustomerChoicesQueryVariables = Exact<{
  search: string;
}>;


export type CustomerChoicesQuery = { customers: { items: Array<{ id: number, firstName: string, lastName: string, identityCard: string }> } };

export type CreateCustomerMutationVariables = Exact<{
  input: CustomerCreateInput;
}>;


export type CreateCustomerMutation = { createCustomer: { id: number } | null };

export type UpdateCustomerMutationVariables = Exact<{
  id: number;
  input: CustomerUpdateInput;
  ifVersion?: number | null | undefined;
}>;


export type UpdateCustomerMutation = { updateCustomer: { id: number } | null };

export type RentalFragment = { id: number, rentedAt: string, returnedAt: string | null, customer: { id: number, firstName: string, lastName: string } | null, stock: { uniqueKey: string, movie: { id: number, title: string } } | null };

export type RentalsQueryVariables = Exact<{
  filter?: RentalFilter | null | undefined;
  orderBy?: Array<RentalOrder> | RentalOrder | null | undefined;
  top?: number | null | undefined;
  skip?: number | null | undefined;
}>;


export type RentalsQuery = { rentals: { totalCount: number, items: Array<{ id: number, rentedAt: string, returnedAt: string | null, customer: { id: number, firstName: string, lastName: string } | null, stock: { uniqueKey: string, movie: { id: number, title: string } } | null }> } };

export type RentalsPerDayQueryVariables = Exact<{
  filter?: RentalFilter | null | undefined;
}>;


export type RentalsPerDayQuery = { rentalGroups: Array<{ count: number, key: { rentedAt: string | null } }> };

export type RentMovieMutationVariables = Exact<{
  customerId: number;
  stockId: number;
}>;


export type RentMovieMutation = { rentMovie: { id: number } };

export type ReturnRentalMutationVariables = Exact<{
  id: number;
}>;


export type ReturnRentalMutation = { returnRental: { id: number } };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}
export const AccountFragmentDoc = new TypedDocumentString(`
    fragment Account on User {
  id
  username
  roles {
    items {
      name
    }
  }
}
    `, {"fragmentName":"Account"}) as unknown as TypedDocumentString<AccountFragment, unknown>;
export const SharedBookmarkFragmentDoc = new TypedDocumentString(`
    fragment SharedBookmark on Bookmark {
  id
  url
  title
  description
  rating
  createdAt
}
    `, {"fragmentName":"SharedBookmark"}) as unknown as TypedDocumentString<SharedBookmarkFragment, unknown>;
export const BookmarkFragmentDoc = new TypedDocumentString(`
    fragment Bookmark on Bookmark {
  ...SharedBookmark
  version
  isRead
  isStarred
  isPublic
  board {
    id
    title
  }
  tags(orderBy: [{title: ASC}]) {
    items {
      id
      title
    }
  }
}
    fragment SharedBookmark on Bookmark {
  id
  url
  title
  description
  rating
  createdAt
}`, {"fragmentName":"Bookmark"}) as unknown as TypedDocumentString<BookmarkFragment, unknown>;
export const EmployeeFragmentDoc = new TypedDocumentString(`
    fragment Employee on Employee {
  id
  version
  firstName
  surname
  email
  hiredOn
  salary @include(if: $withSalary)
  company {
    id
    name
  }
  manager {
    id
    firstName
    surname
  }
  address {
    city
    state
    country
    zipCode
  }
}
    `, {"fragmentName":"Employee"}) as unknown as TypedDocumentString<EmployeeFragment, unknown>;
export const MovieCardFragmentDoc = new TypedDocumentString(`
    fragment MovieCard on Movie {
  id
  title
  releaseDate
  rating
  trailerUrl
  imageUrl
  isAvailable
  genre {
    id
    name
  }
}
    `, {"fragmentName":"MovieCard"}) as unknown as TypedDocumentString<MovieCardFragment, unknown>;
export const MovieFragmentDoc = new TypedDocumentString(`
    fragment Movie on Movie {
  ...MovieCard
  version
  description
  director
  writer
  producer
}
    fragment MovieCard on Movie {
  id
  title
  releaseDate
  rating
  trailerUrl
  imageUrl
  isAvailable
  genre {
    id
    name
  }
}`, {"fragmentName":"Movie"}) as unknown as TypedDocumentString<MovieFragment, unknown>;
export const CustomerFragmentDoc = new TypedDocumentString(`
    fragment Customer on Customer {
  id
  version
  firstName
  lastName
  email
  identityCard
  uniqueKey
  dateOfBirth
  mobile
  registeredAt
}
    `, {"fragmentName":"Customer"}) as unknown as TypedDocumentString<CustomerFragment, unknown>;
export const RentalFragmentDoc = new TypedDocumentString(`
    fragment Rental on Rental {
  id
  rentedAt
  returnedAt
  customer {
    id
    firstName
    lastName
  }
  stock {
    uniqueKey
    movie {
      id
      title
    }
  }
}
    `, {"fragmentName":"Rental"}) as unknown as TypedDocumentString<RentalFragment, unknown>;
export const MeDocument = new TypedDocumentString(`
    query Me {
  me {
    ...Account
  }
}
    fragment Account on User {
  id
  username
  roles {
    items {
      name
    }
  }
}`) as unknown as TypedDocumentString<MeQuery, MeQueryVariables>;
export const LoginDocument = new TypedDocumentString(`
    mutation Login($username: String!, $password: String!) {
  login(username: $username, password: $password) {
    token
    user {
      ...Account
    }
  }
}
    fragment Account on User {
  id
  username
  roles {
    items {
      name
    }
  }
}`) as unknown as TypedDocumentString<LoginMutation, LoginMutationVariables>;
export const RegisterDocument = new TypedDocumentString(`
    mutation Register($input: RegisterInput!) {
  register(input: $input) {
    token
    user {
      ...Account
    }
  }
}
    fragment Account on User {
  id
  username
  roles {
    items {
      name
    }
  }
}`) as unknown as TypedDocumentString<RegisterMutation, RegisterMutationVariables>;
export const LogoutDocument = new TypedDocumentString(`
    mutation Logout {
  logout
}
    `) as unknown as TypedDocumentString<LogoutMutation, LogoutMutationVariables>;
export const BookmarksDocument = new TypedDocumentString(`
    query Bookmarks($filter: BookmarkFilter, $search: String, $orderBy: [BookmarkOrder!], $top: Int, $skip: Int) {
  bookmarks(
    filter: $filter
    search: $search
    orderBy: $orderBy
    top: $top
    skip: $skip
  ) {
    totalCount
    items {
      ...Bookmark
    }
  }
}
    fragment SharedBookmark on Bookmark {
  id
  url
  title
  description
  rating
  createdAt
}
fragment Bookmark on Bookmark {
  ...SharedBookmark
  version
  isRead
  isStarred
  isPublic
  board {
    id
    title
  }
  tags(orderBy: [{title: ASC}]) {
    items {
      id
      title
    }
  }
}`) as unknown as TypedDocumentString<BookmarksQuery, BookmarksQueryVariables>;
export const PublicBookmarksDocument = new TypedDocumentString(`
    query PublicBookmarks($search: String, $orderBy: [BookmarkOrder!], $top: Int, $skip: Int) {
  bookmarks(
    filter: {isPublic: {eq: true}}
    search: $search
    orderBy: $orderBy
    top: $top
    skip: $skip
  ) {
    totalCount
    items {
      ...SharedBookmark
    }
  }
}
    fragment SharedBookmark on Bookmark {
  id
  url
  title
  description
  rating
  createdAt
}`) as unknown as TypedDocumentString<PublicBookmarksQuery, PublicBookmarksQueryVariables>;
export const BookmarkDocument = new TypedDocumentString(`
    query Bookmark($id: Int!) {
  bookmark(id: $id) {
    ...Bookmark
  }
}
    fragment SharedBookmark on Bookmark {
  id
  url
  title
  description
  rating
  createdAt
}
fragment Bookmark on Bookmark {
  ...SharedBookmark
  version
  isRead
  isStarred
  isPublic
  board {
    id
    title
  }
  tags(orderBy: [{title: ASC}]) {
    items {
      id
      title
    }
  }
}`) as unknown as TypedDocumentString<BookmarkQuery, BookmarkQueryVariables>;
export const BookmarkByUrlDocument = new TypedDocumentString(`
    query BookmarkByUrl($url: String!) {
  bookmarkByUrl(url: $url) {
    ...Bookmark
  }
}
    fragment SharedBookmark on Bookmark {
  id
  url
  title
  description
  rating
  createdAt
}
fragment Bookmark on Bookmark {
  ...SharedBookmark
  version
  isRead
  isStarred
  isPublic
  board {
    id
    title
  }
  tags(orderBy: [{title: ASC}]) {
    items {
      id
      title
    }
  }
}`) as unknown as TypedDocumentString<BookmarkByUrlQuery, BookmarkByUrlQueryVariables>;
export const CreateBookmarkDocument = new TypedDocumentString(`
    mutation CreateBookmark($input: BookmarkCreateInput!) {
  createBookmark(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<CreateBookmarkMutation, CreateBookmarkMutationVariables>;
export const UpdateBookmarkDocument = new TypedDocumentString(`
    mutation UpdateBookmark($id: Int!, $input: BookmarkUpdateInput!, $ifVersion: Int) {
  updateBookmark(id: $id, input: $input, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<UpdateBookmarkMutation, UpdateBookmarkMutationVariables>;
export const DeleteBookmarkDocument = new TypedDocumentString(`
    mutation DeleteBookmark($id: Int!, $ifVersion: Int) {
  deleteBookmark(id: $id, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<DeleteBookmarkMutation, DeleteBookmarkMutationVariables>;
export const ToggleReadDocument = new TypedDocumentString(`
    mutation ToggleRead($id: Int!) {
  toggleBookmarkRead(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<ToggleReadMutation, ToggleReadMutationVariables>;
export const ToggleStarredDocument = new TypedDocumentString(`
    mutation ToggleStarred($id: Int!) {
  toggleBookmarkStarred(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<ToggleStarredMutation, ToggleStarredMutationVariables>;
export const BoardsDocument = new TypedDocumentString(`
    query Boards($search: String, $orderBy: [BoardOrder!], $top: Int, $skip: Int) {
  boards(search: $search, orderBy: $orderBy, top: $top, skip: $skip) {
    totalCount
    items {
      id
      version
      title
      bookmarks {
        totalCount
      }
    }
  }
}
    `) as unknown as TypedDocumentString<BoardsQuery, BoardsQueryVariables>;
export const BoardDocument = new TypedDocumentString(`
    query Board($id: Int!) {
  board(id: $id) {
    id
    version
    name: title
  }
}
    `) as unknown as TypedDocumentString<BoardQuery, BoardQueryVariables>;
export const CreateBoardDocument = new TypedDocumentString(`
    mutation CreateBoard($name: String!) {
  createBoard(input: {title: $name}) {
    id
  }
}
    `) as unknown as TypedDocumentString<CreateBoardMutation, CreateBoardMutationVariables>;
export const RenameBoardDocument = new TypedDocumentString(`
    mutation RenameBoard($id: Int!, $name: String!, $ifVersion: Int) {
  updateBoard(id: $id, input: {title: $name}, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<RenameBoardMutation, RenameBoardMutationVariables>;
export const DeleteBoardDocument = new TypedDocumentString(`
    mutation DeleteBoard($id: Int!, $ifVersion: Int) {
  deleteBoard(id: $id, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<DeleteBoardMutation, DeleteBoardMutationVariables>;
export const TagsDocument = new TypedDocumentString(`
    query Tags($search: String, $orderBy: [TagOrder!], $top: Int, $skip: Int) {
  tags(search: $search, orderBy: $orderBy, top: $top, skip: $skip) {
    totalCount
    items {
      id
      version
      title
      bookmarks {
        totalCount
      }
    }
  }
}
    `) as unknown as TypedDocumentString<TagsQuery, TagsQueryVariables>;
export const TagDocument = new TypedDocumentString(`
    query Tag($id: Int!) {
  tag(id: $id) {
    id
    version
    name: title
  }
}
    `) as unknown as TypedDocumentString<TagQuery, TagQueryVariables>;
export const CreateTagDocument = new TypedDocumentString(`
    mutation CreateTag($name: String!) {
  createTag(input: {title: $name}) {
    id
  }
}
    `) as unknown as TypedDocumentString<CreateTagMutation, CreateTagMutationVariables>;
export const RenameTagDocument = new TypedDocumentString(`
    mutation RenameTag($id: Int!, $name: String!, $ifVersion: Int) {
  updateTag(id: $id, input: {title: $name}, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<RenameTagMutation, RenameTagMutationVariables>;
export const DeleteTagDocument = new TypedDocumentString(`
    mutation DeleteTag($id: Int!, $ifVersion: Int) {
  deleteTag(id: $id, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<DeleteTagMutation, DeleteTagMutationVariables>;
export const LabelsByTitleDocument = new TypedDocumentString(`
    query LabelsByTitle($board: String!, $tags: [String!]!) {
  boards(filter: {title: {eq: $board}}) {
    items {
      id
    }
  }
  tags(filter: {title: {in: $tags}}, top: 1000) {
    items {
      id
      title
    }
  }
}
    `) as unknown as TypedDocumentString<LabelsByTitleQuery, LabelsByTitleQueryVariables>;
export const EmployeesDocument = new TypedDocumentString(`
    query Employees($filter: EmployeeFilter, $search: String, $orderBy: [EmployeeOrder!], $top: Int, $skip: Int, $withSalary: Boolean!) {
  employees(
    filter: $filter
    search: $search
    orderBy: $orderBy
    top: $top
    skip: $skip
  ) {
    totalCount
    items {
      ...Employee
    }
  }
}
    fragment Employee on Employee {
  id
  version
  firstName
  surname
  email
  hiredOn
  salary @include(if: $withSalary)
  company {
    id
    name
  }
  manager {
    id
    firstName
    surname
  }
  address {
    city
    state
    country
    zipCode
  }
}`) as unknown as TypedDocumentString<EmployeesQuery, EmployeesQueryVariables>;
export const EmployeeDocument = new TypedDocumentString(`
    query Employee($id: Int!, $withSalary: Boolean!) {
  employee(id: $id) {
    ...Employee
  }
}
    fragment Employee on Employee {
  id
  version
  firstName
  surname
  email
  hiredOn
  salary @include(if: $withSalary)
  company {
    id
    name
  }
  manager {
    id
    firstName
    surname
  }
  address {
    city
    state
    country
    zipCode
  }
}`) as unknown as TypedDocumentString<EmployeeQuery, EmployeeQueryVariables>;
export const EmployeeChoicesDocument = new TypedDocumentString(`
    query EmployeeChoices($search: String!) {
  employees(search: $search, orderBy: [{surname: ASC}, {firstName: ASC}], top: 10) {
    items {
      id
      firstName
      surname
      company {
        name
      }
    }
  }
}
    `) as unknown as TypedDocumentString<EmployeeChoicesQuery, EmployeeChoicesQueryVariables>;
export const CreateEmployeeDocument = new TypedDocumentString(`
    mutation CreateEmployee($input: EmployeeCreateInput!) {
  createEmployee(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<CreateEmployeeMutation, CreateEmployeeMutationVariables>;
export const UpdateEmployeeDocument = new TypedDocumentString(`
    mutation UpdateEmployee($id: Int!, $input: EmployeeUpdateInput!, $ifVersion: Int) {
  updateEmployee(id: $id, input: $input, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<UpdateEmployeeMutation, UpdateEmployeeMutationVariables>;
export const DeleteEmployeeDocument = new TypedDocumentString(`
    mutation DeleteEmployee($id: Int!, $ifVersion: Int) {
  deleteEmployee(id: $id, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<DeleteEmployeeMutation, DeleteEmployeeMutationVariables>;
export const CompaniesDocument = new TypedDocumentString(`
    query Companies($search: String, $orderBy: [CompanyOrder!], $top: Int, $skip: Int) {
  companies(search: $search, orderBy: $orderBy, top: $top, skip: $skip) {
    totalCount
    items {
      id
      version
      name
      employees {
        totalCount
      }
    }
  }
}
    `) as unknown as TypedDocumentString<CompaniesQuery, CompaniesQueryVariables>;
export const CompanyDocument = new TypedDocumentString(`
    query Company($id: Int!) {
  company(id: $id) {
    id
    version
    name
  }
}
    `) as unknown as TypedDocumentString<CompanyQuery, CompanyQueryVariables>;
export const CompanyChoicesDocument = new TypedDocumentString(`
    query CompanyChoices($search: String!) {
  companies(search: $search, orderBy: [{name: ASC}], top: 10) {
    items {
      id
      label: name
    }
  }
}
    `) as unknown as TypedDocumentString<CompanyChoicesQuery, CompanyChoicesQueryVariables>;
export const CreateCompanyDocument = new TypedDocumentString(`
    mutation CreateCompany($name: String!) {
  createCompany(input: {name: $name}) {
    id
  }
}
    `) as unknown as TypedDocumentString<CreateCompanyMutation, CreateCompanyMutationVariables>;
export const RenameCompanyDocument = new TypedDocumentString(`
    mutation RenameCompany($id: Int!, $name: String!, $ifVersion: Int) {
  updateCompany(id: $id, input: {name: $name}, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<RenameCompanyMutation, RenameCompanyMutationVariables>;
export const DeleteCompanyDocument = new TypedDocumentString(`
    mutation DeleteCompany($id: Int!, $ifVersion: Int) {
  deleteCompany(id: $id, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<DeleteCompanyMutation, DeleteCompanyMutationVariables>;
export const LatestMoviesDocument = new TypedDocumentString(`
    query LatestMovies {
  latestMovies {
    ...MovieCard
  }
}
    fragment MovieCard on Movie {
  id
  title
  releaseDate
  rating
  trailerUrl
  imageUrl
  isAvailable
  genre {
    id
    name
  }
}`) as unknown as TypedDocumentString<LatestMoviesQuery, LatestMoviesQueryVariables>;
export const MoviesDocument = new TypedDocumentString(`
    query Movies($filter: MovieFilter, $search: String, $orderBy: [MovieOrder!], $top: Int, $skip: Int) {
  movies(
    filter: $filter
    search: $search
    orderBy: $orderBy
    top: $top
    skip: $skip
  ) {
    totalCount
    items {
      ...MovieCard
    }
  }
}
    fragment MovieCard on Movie {
  id
  title
  releaseDate
  rating
  trailerUrl
  imageUrl
  isAvailable
  genre {
    id
    name
  }
}`) as unknown as TypedDocumentString<MoviesQuery, MoviesQueryVariables>;
export const MovieDocument = new TypedDocumentString(`
    query Movie($id: Int!) {
  movie(id: $id) {
    ...Movie
  }
}
    fragment MovieCard on Movie {
  id
  title
  releaseDate
  rating
  trailerUrl
  imageUrl
  isAvailable
  genre {
    id
    name
  }
}
fragment Movie on Movie {
  ...MovieCard
  version
  description
  director
  writer
  producer
}`) as unknown as TypedDocumentString<MovieQuery, MovieQueryVariables>;
export const AddMovieDocument = new TypedDocumentString(`
    mutation AddMovie($input: MovieCreateInput!, $numberOfStocks: Int!) {
  addMovie(input: $input, numberOfStocks: $numberOfStocks) {
    id
    version
  }
}
    `) as unknown as TypedDocumentString<AddMovieMutation, AddMovieMutationVariables>;
export const UpdateMovieDocument = new TypedDocumentString(`
    mutation UpdateMovie($id: Int!, $input: MovieUpdateInput!, $ifVersion: Int) {
  updateMovie(id: $id, input: $input, ifVersion: $ifVersion) {
    id
    version
  }
}
    `) as unknown as TypedDocumentString<UpdateMovieMutation, UpdateMovieMutationVariables>;
export const CopiesDocument = new TypedDocumentString(`
    query Copies($movieId: Int!) {
  stocks(filter: {movieId: {eq: $movieId}}, top: 1000) {
    items {
      id
      version
      uniqueKey
      isAvailable
      rentals {
        totalCount
      }
    }
  }
}
    `) as unknown as TypedDocumentString<CopiesQuery, CopiesQueryVariables>;
export const AddCopyDocument = new TypedDocumentString(`
    mutation AddCopy($movieId: Int!) {
  createStock(input: {movieId: $movieId}) {
    id
  }
}
    `) as unknown as TypedDocumentString<AddCopyMutation, AddCopyMutationVariables>;
export const DeleteCopyDocument = new TypedDocumentString(`
    mutation DeleteCopy($id: Int!, $ifVersion: Int) {
  deleteStock(id: $id, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<DeleteCopyMutation, DeleteCopyMutationVariables>;
export const GenresDocument = new TypedDocumentString(`
    query Genres($search: String, $orderBy: [GenreOrder!], $top: Int, $skip: Int) {
  genres(search: $search, orderBy: $orderBy, top: $top, skip: $skip) {
    totalCount
    items {
      id
      version
      name
      movies {
        totalCount
      }
    }
  }
}
    `) as unknown as TypedDocumentString<GenresQuery, GenresQueryVariables>;
export const GenreDocument = new TypedDocumentString(`
    query Genre($id: Int!) {
  genre(id: $id) {
    id
    version
    name
  }
}
    `) as unknown as TypedDocumentString<GenreQuery, GenreQueryVariables>;
export const GenreChoicesDocument = new TypedDocumentString(`
    query GenreChoices($search: String!) {
  genres(search: $search, orderBy: [{name: ASC}], top: 20) {
    items {
      id
      label: name
    }
  }
}
    `) as unknown as TypedDocumentString<GenreChoicesQuery, GenreChoicesQueryVariables>;
export const CreateGenreDocument = new TypedDocumentString(`
    mutation CreateGenre($name: String!) {
  createGenre(input: {name: $name}) {
    id
  }
}
    `) as unknown as TypedDocumentString<CreateGenreMutation, CreateGenreMutationVariables>;
export const RenameGenreDocument = new TypedDocumentString(`
    mutation RenameGenre($id: Int!, $name: String!, $ifVersion: Int) {
  updateGenre(id: $id, input: {name: $name}, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<RenameGenreMutation, RenameGenreMutationVariables>;
export const DeleteGenreDocument = new TypedDocumentString(`
    mutation DeleteGenre($id: Int!, $ifVersion: Int) {
  deleteGenre(id: $id, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<DeleteGenreMutation, DeleteGenreMutationVariables>;
export const CustomersDocument = new TypedDocumentString(`
    query Customers($search: String, $orderBy: [CustomerOrder!], $top: Int, $skip: Int) {
  customers(search: $search, orderBy: $orderBy, top: $top, skip: $skip) {
    totalCount
    items {
      ...Customer
    }
  }
}
    fragment Customer on Customer {
  id
  version
  firstName
  lastName
  email
  identityCard
  uniqueKey
  dateOfBirth
  mobile
  registeredAt
}`) as unknown as TypedDocumentString<CustomersQuery, CustomersQueryVariables>;
export const CustomerDocument = new TypedDocumentString(`
    query Customer($id: Int!) {
  customer(id: $id) {
    ...Customer
  }
}
    fragment Customer on Customer {
  id
  version
  firstName
  lastName
  email
  identityCard
  uniqueKey
  dateOfBirth
  mobile
  registeredAt
}`) as unknown as TypedDocumentString<CustomerQuery, CustomerQueryVariables>;
export const CustomerChoicesDocument = new TypedDocumentString(`
    query CustomerChoices($search: String!) {
  customers(
    search: $search
    orderBy: [{lastName: ASC}, {firstName: ASC}]
    top: 10
  ) {
    items {
      id
      firstName
      lastName
      identityCard
    }
  }
}
    `) as unknown as TypedDocumentString<CustomerChoicesQuery, CustomerChoicesQueryVariables>;
export const CreateCustomerDocument = new TypedDocumentString(`
    mutation CreateCustomer($input: CustomerCreateInput!) {
  createCustomer(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<CreateCustomerMutation, CreateCustomerMutationVariables>;
export const UpdateCustomerDocument = new TypedDocumentString(`
    mutation UpdateCustomer($id: Int!, $input: CustomerUpdateInput!, $ifVersion: Int) {
  updateCustomer(id: $id, input: $input, ifVersion: $ifVersion) {
    id
  }
}
    `) as unknown as TypedDocumentString<UpdateCustomerMutation, UpdateCustomerMutationVariables>;
export const RentalsDocument = new TypedDocumentString(`
    query Rentals($filter: RentalFilter, $orderBy: [RentalOrder!], $top: Int, $skip: Int) {
  rentals(filter: $filter, orderBy: $orderBy, top: $top, skip: $skip) {
    totalCount
    items {
      ...Rental
    }
  }
}
    fragment Rental on Rental {
  id
  rentedAt
  returnedAt
  customer {
    id
    firstName
    lastName
  }
  stock {
    uniqueKey
    movie {
      id
      title
    }
  }
}`) as unknown as TypedDocumentString<RentalsQuery, RentalsQueryVariables>;
export const RentalsPerDayDocument = new TypedDocumentString(`
    query RentalsPerDay($filter: RentalFilter) {
  rentalGroups(filter: $filter, orderBy: [{key: {rentedAt: DESC}}], top: 180) {
    key {
      rentedAt(by: DAY)
    }
    count
  }
}
    `) as unknown as TypedDocumentString<RentalsPerDayQuery, RentalsPerDayQueryVariables>;
export const RentMovieDocument = new TypedDocumentString(`
    mutation RentMovie($customerId: Int!, $stockId: Int!) {
  rentMovie(customerId: $customerId, stockId: $stockId) {
    id
  }
}
    `) as unknown as TypedDocumentString<RentMovieMutation, RentMovieMutationVariables>;
export const ReturnRentalDocument = new TypedDocumentString(`
    mutation ReturnRental($id: Int!) {
  returnRental(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<ReturnRentalMutation, ReturnRentalMutationVariables>;