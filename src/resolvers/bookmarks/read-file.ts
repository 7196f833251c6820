import { DEFAULT_TITLE } from '../../entities/bookmarks/owned';
import { isWebUrl } from '../../entities/validators';
import { ApiError } from '../../index';
import { batchesOf } from './batches';
import { boardTitles, clip } from './board-titles';
import type { Collection, Entry } from './collection';
import { decodeFile, type EncodingHints } from './decode-file';
import { parseDate } from './parse-date';
import { type Link, type Outline, readOutline } from './read-outline';
import { checkBytes, checkText } from './recognise-file';
import type { Attributes } from './scan-html';

export interface SkippedLink {
  readonly url: string;
  readonly reason: string;
}

export interface BookmarkFile extends Collection {
  readonly skipped: readonly SkippedLink[];
  readonly warning: string | undefined;
}

/** Uses of tags in one file. */
const MOST_TAGS = 1_000_000;
const MOST_SKIPPED_LENGTH = 300;
const DATES = ['created_at', 'add_date', 'time_added', 'last_modified'];
/** What Diigo writes for a link with no tags. */
const NO_TAG = 'no_tag';

/** The titles in a JSON list, which is how our own export writes those that `TAGS` cannot hold. */
function listedTags(json: string | undefined): string[] | undefined {
  if (json === undefined || !/^\[\s*"/.test(json)) return undefined;
  try {
    return (JSON.parse(json) as unknown[]).filter(
      (tag): tag is string => typeof tag === 'string' && /\S/.test(tag) && !/[\0\p{Cs}]/u.test(tag),
    );
  } catch {
    return undefined;
  }
}

/** Old services put spaces between tags. Those that write these dates never do, even if no link has two tags. */
function showsCommas({ attributes }: Link): boolean {
  return (
    attributes.has('last_modified') || attributes.has('time_added') || /,/.test(attributes.get('tags') ?? '')
  );
}

function tagsOf(attributes: Attributes, separator: RegExp): string[] {
  const text = attributes.get('tags') ?? '';
  const written = text === NO_TAG ? [] : text.split(separator, MOST_TAGS + 1);
  return listedTags(attributes.get('tag_list')) ?? written.map((tag) => tag.trim()).filter(Boolean);
}

function checkTagCount(count: number): void {
  if (count <= MOST_TAGS) return;
  const message = `The file uses tags more than ${MOST_TAGS} times. Import it in parts.`;
  throw new ApiError('LIMIT_EXCEEDED', message, { status: 413 });
}

function urlOf({ attributes }: Link): string {
  return attributes.get('exact_href') ?? attributes.get('href')?.trim() ?? '';
}

function faultOf(url: string): string | undefined {
  if (url === '') return 'The link has no address.';
  if (/<dt><a href=$/i.test(url)) return 'The address has no closing quote, which also hides the next link.';
  if (isWebUrl(url)) return undefined;
  return /^https?:/i.test(url) ? 'The address is malformed.' : 'It is not an http or https address.';
}

function entryOf(link: Link, outline: Outline): Omit<Entry, 'board' | 'tags'> {
  const { attributes } = link;
  const url = urlOf(link);
  const rating = attributes.get('rating') ?? '';
  // Pocket and Instapaper give a link's state by the section that it is in.
  const section = outline.isPlainList ? (link.folder?.name ?? '') : '';
  return {
    url,
    title: link.title.toLabel() ?? url,
    description: link.description?.toString() || attributes.get('description')?.trim() || null,
    createdAt: DATES.reduce<Date | undefined>(
      (date, name) => date ?? parseDate(attributes.get(name)),
      undefined,
    ),
    isRead: attributes.get('toread') === '0' || /^(Read )?Archive$/.test(section),
    isStarred:
      attributes.get('starred') === '1' ||
      attributes.get('data-important') === 'true' ||
      section === 'Starred',
    rating: /^(\d|10)$/.test(rating) ? Number(rating) : null,
  };
}

/** What a browser's or a service's HTML export holds, repeats included. Any other file is refused. */
export async function readFile(bytes: Buffer, hints: EncodingHints = {}): Promise<BookmarkFile> {
  checkBytes(bytes);
  const { text: html, warning } = decodeFile(bytes, hints);
  checkText(html);
  const outline = await readOutline(html);
  const titleOf = boardTitles(outline.folders);
  const separator = outline.links.some(showsCommas) ? /,/ : /\s+/;
  const unusedTags = listedTags(outline.tagList) ?? [];
  let tagCount = unusedTags.length;
  checkTagCount(tagCount);
  const entries: Entry[] = [];
  const skipped: SkippedLink[] = [];
  for await (const links of batchesOf(outline.links)) {
    for (const link of links) {
      const reason = faultOf(urlOf(link));
      if (reason !== undefined) {
        skipped.push({ url: clip(urlOf(link), MOST_SKIPPED_LENGTH), reason });
        continue;
      }
      const tags = tagsOf(link.attributes, separator);
      checkTagCount((tagCount += tags.length));
      const board = link.folder ? titleOf(link.folder) : DEFAULT_TITLE;
      entries.push({ ...entryOf(link, outline), board, tags: [...new Set(tags)] });
    }
  }
  const emptyFolders = outline.isPlainList ? [] : outline.folders.filter(({ isEmpty }) => isEmpty);
  return { entries, skipped, warning, unusedTags, emptyBoards: emptyFolders.map(titleOf) };
}
