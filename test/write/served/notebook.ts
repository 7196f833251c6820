import { entity, id, openToAll, text, version } from './entities';
import { COUNTER, type Served } from './serve';

/** Folders hold notes, which carry tags. Reflected, the tables get the same names as the entities have. */
export const NOTEBOOK_TABLES = `
  create table folder (id ${COUNTER}, name text not null, version int not null default 1);
  create table tag (id ${COUNTER}, name text not null);
  create table note (id ${COUNTER}, title text not null, folder_id int references folder, version int not null default 1);
  create table note_tags (
    note_id int not null references note on delete cascade,
    tag_id int not null references tag on delete cascade,
    primary key (note_id, tag_id)
  );`;

export function notebookEntities(more: { schema?: string } = {}) {
  const folder = { kind: 'm:1', entity: 'Folder', nullable: true };
  const tags = { kind: 'm:n', entity: 'Tag', owner: true, inversedBy: 'notes' };
  const notes = (kind: string, mappedBy: string) => ({ kind, entity: 'Note', mappedBy });
  return openToAll(
    entity('Folder', { id, name: text, version, notes: notes('1:m', 'folder') }, more),
    entity('Tag', { id, name: text, notes: notes('m:n', 'tags') }, more),
    entity('Note', { id, title: text, version, folder, tags }, more),
  );
}

/** All that the notebook's tables hold. `prefix` is a schema's name and a dot. */
export async function notebookRows(api: Served, prefix = '') {
  const rows = (table: string) => api.sql(`select * from ${prefix}${table} order by 1, 2`);
  const [folders, tags, notes, links] = await Promise.all(['folder', 'tag', 'note', 'note_tags'].map(rows));
  return { folders, tags, notes, links };
}
