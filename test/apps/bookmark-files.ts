export function link(url: string, title = 'Title', attributes = ''): string {
  return `<DT><A HREF="${url}" ${attributes}>${title}</A>`;
}

/** A file in the Netscape format that declares no encoding. Its third line is the first of `lines`. */
export function exportOf(...lines: string[]): string {
  return ['<!DOCTYPE NETSCAPE-Bookmark-file-1>', '<DL><p>', ...lines, '</DL><p>'].join('\n');
}
