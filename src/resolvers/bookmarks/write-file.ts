import { batchesOf } from './batches';
import type { Collection, Entry } from './collection';

const NAMED: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function reference(character: string): string {
  return NAMED[character] ?? `&#${character.charCodeAt(0)};`;
}

/**
 * Escapes markup, and what a reader would take for layout: control characters and white space at either end.
 * U+0080 to U+009F stay as they are, since HTML reads references to them as windows-1252.
 */
function escapeLines(text: string): string {
  return text.replace(/[&<>"]|[^\t\n -\uffff]|^\s|\s$/g, reference);
}

function escape(text: string): string {
  return escapeLines(text).replaceAll('\n', reference);
}

/** Browsers ignore the attributes that they do not know, which hold what the format has no place for. */
function attributesOf({ url, tags, createdAt, isRead, isStarred, rating }: Entry): string {
  const isPlain = tags.every((tag) => !/[\s,]|^no_tag$/.test(tag));
  const attributes = {
    HREF: url,
    ADD_DATE: createdAt && Math.floor(createdAt.getTime() / 1000),
    PRIVATE: 1,
    TOREAD: isRead ? 0 : 1,
    TAGS: tags.length > 0 ? tags.map((tag) => tag.replaceAll(',', ' ')).join(',') : null,
    TAG_LIST: isPlain ? null : JSON.stringify(tags),
    CREATED_AT: createdAt?.toISOString(),
    STARRED: isStarred ? 1 : null,
    RATING: rating,
    EXACT_HREF: url === url.trim() ? null : url,
  };
  return Object.entries(attributes)
    .map(([name, value]) => (value == null ? '' : ` ${name}="${escape(String(value))}"`))
    .join('');
}

function linesOf(entry: Entry): string {
  const link = `        <DT><A${attributesOf(entry)}>${escape(entry.title)}</A>\n`;
  return entry.description ? `${link}        <DD>${escapeLines(entry.description)}\n` : link;
}

/** A collection in the Netscape bookmark format, with a folder for each board. */
export async function writeFile({ entries, emptyBoards, unusedTags }: Collection): Promise<string> {
  const folders = new Map<string, string>();
  for await (const batch of batchesOf(entries)) {
    for (const entry of batch) folders.set(entry.board, (folders.get(entry.board) ?? '') + linesOf(entry));
  }
  for (const board of emptyBoards) folders.set(board, '');
  return [
    '<!DOCTYPE NETSCAPE-Bookmark-file-1>',
    '<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=UTF-8">',
    ...(unusedTags.length > 0 ? [`<META NAME="tags" CONTENT="${escape(JSON.stringify(unusedTags))}">`] : []),
    '<TITLE>Bookmarks</TITLE>',
    '<H1>Bookmarks</H1>',
    '<DL><p>',
    ...[...folders].map(
      ([board, links]) => `    <DT><H3>${escape(board)}</H3>\n    <DL><p>\n${links}    </DL><p>`,
    ),
    '</DL><p>\n',
  ].join('\n');
}
