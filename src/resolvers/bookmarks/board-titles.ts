import type { Folder } from './read-outline';

/** So that deep nesting and long names cannot multiply the size of a file. */
const MOST_PARENTS = 8;
const MOST_PARENT_LENGTH = 60;

/** Text of at most `length` characters, for where the whole is not needed. */
export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…` : text;
}

function pathOf({ name, parent }: Folder, parents = MOST_PARENTS): string {
  if (!parent || parents === 0) return name;
  return `${pathOf({ ...parent, name: clip(parent.name, MOST_PARENT_LENGTH) }, parents - 1)} / ${name}`;
}

/** Boards are flat. Each takes its folder's name or, where folders share a name, its path. */
export function boardTitles(folders: readonly Folder[]): (folder: Folder) => string {
  const parents = new Map<string, Folder | undefined>();
  const shared = new Set<string>();
  for (const { name, parent } of folders) {
    if (parents.has(name) && parents.get(name) !== parent) shared.add(name);
    parents.set(name, parent);
  }
  const titles = new Map<Folder, string>();
  return (folder) => {
    const title = titles.get(folder) ?? (shared.has(folder.name) ? pathOf(folder) : folder.name);
    titles.set(folder, title);
    return title;
  };
}
