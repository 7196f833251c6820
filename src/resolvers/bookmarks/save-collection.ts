import type { SqlEntityManager } from '@mikro-orm/knex';
import { batchesOf } from './batches';
import type { Collection, Entry } from './collection';

/** A row's id, and the text that is unique among its owner's rows. */
interface Named {
  readonly id: number;
  readonly name: string;
}

const ANALYZED_ROWS = 500;

/** Inserts the rows that no unique index refuses. Entities would take many times as long. */
async function insert(
  em: SqlEntityManager,
  table: string,
  columns: string,
  rows: readonly (readonly unknown[])[],
  returning = '',
): Promise<Named[]> {
  const results: Named[][] = [];
  for await (const batch of batchesOf(rows)) {
    const values = batch.map((row) => `(${row.map(() => '?').join(', ')})`).join(', ');
    const sql = `insert into ${table} (${columns}) values ${values} on conflict do nothing ${returning}`;
    results.push(await em.execute<Named[]>(sql, batch.flat()));
  }
  // PostgreSQL checks a foreign key by a plan that it keeps. One made for a small table scans it for each row.
  if (rows.length >= ANALYZED_ROWS) await em.execute(`analyze ${table}`, [], 'run');
  return returning === '' ? [] : results.flat();
}

function byName(rows: readonly Named[]): Map<string, number> {
  return new Map(rows.map(({ name, id }) => [name, id]));
}

async function ownIds(
  em: SqlEntityManager,
  owner: number,
  table: string,
  column: string,
): Promise<Map<string, number>> {
  return byName(
    await em.execute<Named[]>(`select id, ${column} as name from ${table} where owner_id = ?`, [owner]),
  );
}

/** The ids of the owner's boards or tags, once those that were missing are made. */
async function ensureTitles(
  em: SqlEntityManager,
  owner: number,
  table: 'boards' | 'tags',
  titles: readonly string[],
): Promise<Map<string, number>> {
  const known = await ownIds(em, owner, table, 'title');
  const missing = [...new Set(titles)].filter((title) => !known.has(title));
  if (missing.length === 0) return known;
  await insert(
    em,
    table,
    'owner_id, title',
    missing.map((title) => [owner, title]),
  );
  return ownIds(em, owner, table, 'title');
}

/** The first entry for each address that the owner has not saved. */
async function newEntries(em: SqlEntityManager, owner: number, entries: readonly Entry[]): Promise<Entry[]> {
  const seen = new Set((await ownIds(em, owner, 'bookmarks', 'url')).keys());
  return entries.filter(({ url }) => !seen.has(url) && seen.add(url));
}

/** Adds what the owner lacks, as private bookmarks, and says how many those are. It needs a transaction. */
export async function saveCollection(
  em: SqlEntityManager,
  owner: number,
  collection: Collection,
): Promise<number> {
  // One owner's imports take turns on this row. In different orders, they would deadlock on the unique indexes.
  await em.execute('update users set is_locked = is_locked where id = ?', [owner], 'run');
  const entries = await newEntries(em, owner, collection.entries);
  const boards = await ensureTitles(
    em,
    owner,
    'boards',
    entries.map(({ board }) => board).concat(collection.emptyBoards),
  );
  const tags = await ensureTitles(
    em,
    owner,
    'tags',
    entries.flatMap((entry) => entry.tags).concat(collection.unusedTags),
  );
  const now = new Date();
  const saved = await insert(
    em,
    'bookmarks',
    'owner_id, board_id, url, title, description, rating, is_read, is_starred, created_at',
    entries.map(({ board, url, title, description, rating, isRead, isStarred, createdAt = now }) => [
      owner,
      boards.get(board),
      url,
      title,
      description,
      rating,
      isRead,
      isStarred,
      createdAt,
    ]),
    'returning id, url as name',
  );
  const ids = byName(saved);
  const links = entries.flatMap((entry) => {
    const id = ids.get(entry.url);
    return id === undefined ? [] : entry.tags.map((tag) => [id, tags.get(tag)]);
  });
  await insert(em, 'bookmark_tags', 'bookmark_id, tag_id', links);
  return saved.length;
}
