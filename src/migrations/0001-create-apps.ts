import { Migration } from '@mikro-orm/migrations';
import { dialectOf, type SchemaDialect } from './dialect';

/** The tables of the four bundled apps, and the three roles. */
export class CreateApps extends Migration {
  override up(): void {
    const words = wordsOf(dialectOf(this.driver.getPlatform()));
    for (const app of [accounts, directory, rentals, bookmarks]) {
      for (const statement of app(words)) this.addSql(statement);
    }
  }
}

interface Words extends SchemaDialect {
  /** The columns that every editable table starts with. */
  readonly editable: string;
  readonly text: string;
  readonly varchar: (length: number) => string;
  /** An index that serves filters on its columns, and the order by them. */
  readonly index: (table: string, ...columns: string[]) => string;
}

function wordsOf(dialect: SchemaDialect): Words {
  return {
    ...dialect,
    editable: `id ${dialect.id}, version integer not null default 1`,
    text: `text${dialect.codePoints}`,
    varchar: (length) => `varchar(${length})${dialect.codePoints}`,
    index: (table, ...columns) => {
      const name = [table, ...columns.map((column) => column.split(' ')[0]), 'index'].join('_');
      return `create index ${name} on ${table} (${columns.join(', ')}${dialect.thenId})`;
    },
  };
}

function accounts({ id, editable, text, varchar, datetime, keyOnly, index }: Words): string[] {
  return [
    `create table roles (id ${id}, name ${varchar(32)} not null)`,
    'create unique index roles_name_unique on roles (name)',
    `insert into roles (name) values ('admin'), ('staff'), ('member')`,

    `create table users (
      ${editable},
      username ${varchar(32)} not null,
      email ${varchar(254)} not null,
      full_name ${varchar(100)},
      password_hash ${varchar(255)} not null,
      is_locked boolean not null default false,
      created_at ${datetime} not null
    )`,
    'create unique index users_username_unique on users (lower(username))',
    index('users', 'username'),

    `create table user_roles (
      user_id integer not null references users (id) on delete cascade,
      role_id integer not null references roles (id) on delete cascade,
      primary key (user_id, role_id)
    )${keyOnly}`,
    'create index user_roles_role_id_index on user_roles (role_id, user_id)',

    `create table auth_tokens (
      id ${id},
      token_hash ${varchar(64)} not null,
      user_id integer not null references users (id) on delete cascade,
      created_at ${datetime} not null,
      expires_at ${datetime} not null
    )`,
    'create unique index auth_tokens_token_hash_unique on auth_tokens (token_hash)',
    index('auth_tokens', 'user_id'),
    index('auth_tokens', 'expires_at'),

    `create table login_throttles (
      "key" ${varchar(255)} not null primary key,
      attempts integer not null,
      expires_at ${datetime} not null
    )`,
    'create index login_throttles_expires_at_index on login_throttles (expires_at)',

    `create table error_logs (
      id ${id},
      error_id ${varchar(64)} not null,
      created_at ${datetime} not null,
      message ${text} not null,
      stack ${text},
      user_id integer references users (id) on delete set null
    )`,
    index('error_logs', 'error_id'),
    index('error_logs', 'user_id'),
  ];
}

function directory({ editable, varchar, nullsFirst, index }: Words): string[] {
  return [
    `create table companies (${editable}, name ${varchar(100)} not null)`,
    index('companies', 'name'),

    `create table addresses (
      ${editable},
      city ${varchar(100)} not null,
      state ${varchar(100)},
      country ${varchar(100)} not null,
      zip_code ${varchar(20)} not null
    )`,
    index('addresses', 'city'),
    index('addresses', `state${nullsFirst}`),

    `create table employees (
      ${editable},
      first_name ${varchar(100)} not null,
      surname ${varchar(100)} not null,
      email ${varchar(254)} not null,
      hired_on date,
      salary numeric(12,2),
      company_id integer not null references companies (id),
      address_id integer not null references addresses (id),
      manager_id integer references employees (id) on delete set null
    )`,
    'create unique index employees_email_unique on employees (email)',
    index('employees', 'first_name'),
    index('employees', 'surname'),
    index('employees', `hired_on${nullsFirst}`),
    index('employees', `salary${nullsFirst}`),
    index('employees', 'company_id'),
    index('employees', 'company_id', 'surname'),
    index('employees', 'address_id'),
    index('employees', `manager_id${nullsFirst}`),
  ];
}

function rentals({ editable, text, varchar, datetime, uuid, bytes, nullsFirst, index }: Words): string[] {
  return [
    `create table genres (${editable}, name ${varchar(50)} not null)`,
    index('genres', 'name'),

    `create table movies (
      ${editable},
      title ${varchar(100)} not null,
      description ${varchar(2000)} not null,
      director ${varchar(100)} not null,
      writer ${varchar(50)} not null,
      producer ${varchar(50)} not null,
      release_date date not null,
      rating integer not null constraint movies_rating_check check (rating between 0 and 5),
      trailer_url ${varchar(255)},
      image_url ${varchar(255)},
      genre_id integer not null references genres (id)
    )`,
    index('movies', 'title'),
    index('movies', 'release_date'),
    index('movies', 'rating'),
    index('movies', 'genre_id'),

    `create table movie_images (
      movie_id integer not null primary key references movies (id) on delete cascade,
      media_type ${varchar(32)} not null,
      bytes ${bytes} not null
    )`,

    `create table stocks (
      ${editable},
      movie_id integer not null references movies (id),
      unique_key ${uuid} not null,
      is_available boolean not null default true
    )`,
    'create unique index stocks_unique_key_unique on stocks (unique_key)',
    index('stocks', 'movie_id'),

    `create table customers (
      ${editable},
      first_name ${varchar(100)} not null,
      last_name ${varchar(100)} not null,
      email ${varchar(254)} not null,
      identity_card ${varchar(50)} not null,
      unique_key ${uuid} not null,
      date_of_birth date not null,
      mobile ${varchar(10)} not null,
      registered_at ${datetime} not null
    )`,
    'create unique index customers_email_unique on customers (email)',
    'create unique index customers_identity_card_unique on customers (identity_card)',
    'create unique index customers_unique_key_unique on customers (unique_key)',
    index('customers', 'last_name'),

    `create table rentals (
      ${editable},
      customer_id integer not null references customers (id),
      stock_id integer not null references stocks (id),
      rented_at ${datetime} not null,
      returned_at ${datetime},
      status ${text} not null default 'BORROWED',
      constraint rentals_status_check check (
        (status = 'BORROWED' and returned_at is null) or (status = 'RETURNED' and returned_at is not null)
      )
    )`,
    'create unique index rentals_stock_id_unique on rentals (stock_id) where returned_at is null',
    index('rentals', 'customer_id'),
    index('rentals', 'stock_id'),
    index('rentals', 'rented_at'),
    index('rentals', `returned_at${nullsFirst}`),
    index('rentals', 'status'),
  ];
}

function bookmarks({ editable, text, datetime, keyOnly, index, uniquePerOwner }: Words): string[] {
  const owned = `${editable}, owner_id integer not null references users (id) on delete cascade`;
  return [
    ...['boards', 'tags'].flatMap((table) => [
      `create table ${table} (${owned}, title ${text} not null)`,
      ...uniquePerOwner(table, 'title'),
    ]),

    `create table bookmarks (
      ${owned},
      url ${text} not null,
      title ${text} not null,
      description ${text},
      rating integer constraint bookmarks_rating_check check (rating between 0 and 10),
      is_read boolean not null default false,
      is_starred boolean not null default false,
      is_public boolean not null default false,
      created_at ${datetime} not null,
      board_id integer not null references boards (id)
    )`,
    ...uniquePerOwner('bookmarks', 'url'),
    index('bookmarks', 'owner_id', 'created_at'),
    index('bookmarks', 'is_public', 'created_at'),
    index('bookmarks', 'board_id'),

    `create table bookmark_tags (
      bookmark_id integer not null references bookmarks (id) on delete cascade,
      tag_id integer not null references tags (id) on delete cascade,
      primary key (bookmark_id, tag_id)
    )${keyOnly}`,
    'create index bookmark_tags_tag_id_index on bookmark_tags (tag_id, bookmark_id)',
  ];
}
