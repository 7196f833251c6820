import { ApiError } from '../../index';

type Signatures = readonly (readonly [what: string, start: RegExp])[];

const ADVICE = 'In your browser or bookmark service, export the bookmarks as HTML, and send that file.';

const BINARY_FILES: Signatures = [
  ['a zip archive (unpack it first)', /^PK[^ -~]{2}/],
  ['a gzip archive (unpack it first)', /^.\x8b/],
  ["a backup in Firefox's own format", /^mozLz4/],
  ['a SQLite database', /^SQLite format 3/],
  ['a property list', /^bplist/],
  ['a PDF document', /^%PDF-/],
  ['an image', /^(\x89PNG|\xff\xd8\xff|GIF8)/],
];

const TEXT_FILES: Signatures = [
  ['a web page', /<(!doctype html|html|body|a)[\s>]/i],
  ['XML', /^<\?xml/],
  ['CSV', /^[^\n<]*[,;\t]/],
];

/** Any one of these marks an export. Google Bookmarks, Pocket and Instapaper write no Netscape doctype. */
const EXPORT_MARKS = [
  /<!doctype\s+netscape-bookmark/i,
  /<title>\s*(pocket|instapaper:?) export/i,
  /\s(add_date|time_added)=["']?\d/i,
  /<dl>\s*<p>\s*(<dt>|<\/dl>)/i,
];

function noExport(what: string): ApiError {
  return new ApiError('BAD_USER_INPUT', `The file is ${what}, not a bookmark export. ${ADVICE}`);
}

function kindOf(start: string, signatures: Signatures): string | undefined {
  return signatures.find(([, signature]) => signature.test(start))?.[0];
}

/** Refuses what is plainly something else, before its encoding can be blamed. */
export function checkBytes(bytes: Buffer): void {
  const start = bytes.toString('latin1', 0, 512);
  if (/^\s?\s?--.*\r?\ncontent-(disposition|type):/i.test(start)) {
    const message = 'The body is a multipart form. Send the file itself, as curl --data-binary @FILE does.';
    throw new ApiError('BAD_USER_INPUT', message, { status: 415 });
  }
  const kind = kindOf(start, BINARY_FILES);
  if (kind !== undefined) throw noExport(kind);
}

/** Refuses text that is no bookmark export, and says what it is instead. */
export function checkText(text: string): void {
  const start = text.trimStart().slice(0, 65_536);
  if (start === '') throw new ApiError('BAD_USER_INPUT', `The file is empty. ${ADVICE}`);
  if (/^[[{]\s*["[\]{}]/.test(start)) throw noExport('JSON');
  if (EXPORT_MARKS.some((mark) => mark.test(start))) return;
  // A page may have a list of linked terms too, but then it has a page's frame around it.
  if (/<dt>\s*<(a|h3)[\s>]/i.test(start) && !/<(!doctype html|body)[\s>]/i.test(start)) return;
  throw noExport(kindOf(start, TEXT_FILES) ?? 'some other kind of file');
}
