import type { SqlEntityManager } from '@mikro-orm/knex';
import { Bookmark } from '../../entities/bookmarks/bookmark';
import { batchesOf } from './batches';
import type { Collection, Entry } from './collection';

interface BookmarkRow extends Omit<Entry, 'tags'> {
  readonly id: number;
}

async function tagsByBookmark(em: SqlEntityManager, ids: readonly number[]): Promise<Map<number, string[]>> {
  const rows = await em.execute<{ id: number; title: string }[]>(
    `select bookmark_id as id, title from bookmark_tags join tags on tags.id = tag_id
     where bookmark_id in (?) order by title`,
    [ids],
  );
  const tags = new Map(ids.map((id): [number, string[]] => [id, []]));
  for (const { id, title } of rows) tags.get(id)?.push(title);
  return tags;
}

async function entriesOf(em: SqlEntityManager, ids: readonly number[]): Promise<Entry[]> {
  const rows = await em.execute<object[]>(
    `select bookmarks.*, boards.title as board_title from bookmarks join boards on boards.id = board_id
     where bookmarks.id in (?) order by bookmarks.id`,
    [ids],
  );
  const tags = await tagsByBookmark(em, ids);
  const meta = em.getMetadata(Bookmark);
  return rows.map((row) => {
    // The ORM knows how each database spells dates and booleans.
    const {
      id,
      board_title: board,
      ...fields
    } = em.getDriver().mapResult(row, meta) as unknown as BookmarkRow & { board_title: string };
    return { ...fields, board, tags: tags.get(id) ?? [] };
  });
}

/** The titles of the owner's boards or tags that no row of `referrer` refers to by `column`. */
async function unused(
  em: SqlEntityManager,
  owner: number,
  table: string,
  referrer: string,
  column: string,
): Promise<string[]> {
  const rows = await em.execute<{ title: string }[]>(
    `select title from ${table} where owner_id = ?
     and not exists (select 1 from ${referrer} where ${column} = ${table}.id) order by id`,
    [owner],
  );
  return rows.map(({ title }) => title);
}

/** All of the owner's bookmarks, boards and tags. They may be more than one request's `find` may return. */
export async function loadCollection(em: SqlEntityManager, owner: number): Promise<Collection> {
  const rows = await em.execute<{ id: number }[]>('select id from bookmarks where owner_id = ? order by id', [
    owner,
  ]);
  const entries: Entry[] = [];
  for await (const ids of batchesOf(rows.map(({ id }) => id))) entries.push(...(await entriesOf(em, ids)));
  return {
    entries,
    emptyBoards: await unused(em, owner, 'boards', 'bookmarks', 'board_id'),
    unusedTags: await unused(em, owner, 'tags', 'bookmark_tags', 'tag_id'),
  };
}
