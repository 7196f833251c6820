import { isAscii, isUtf8 } from 'node:buffer';
import { decode, encodingExists } from 'iconv-lite';
import { ApiError } from '../../index';

/** What a request says about its body's encoding. */
export interface EncodingHints {
  /** Named by the caller, so it counts for more than what the file declares. */
  readonly charset?: string | undefined;
  readonly contentType?: string | undefined;
}

export interface DecodedFile {
  readonly text: string;
  /** Says where bytes were lost. */
  readonly warning?: string;
}

/** A byte-order mark, or the zero bytes around the first characters. UTF-32 starts as UTF-16 does. */
const WIDE_ENCODINGS: readonly (readonly [encoding: string, start: RegExp])[] = [
  ['utf-32le', /^(\xff\xfe\0\0|([^\0]\0\0\0){2})/],
  ['utf-32be', /^(\0\0\xfe\xff|(\0\0\0[^\0]){2})/],
  ['utf-16le', /^(\xff\xfe|([^\0]\0){4})/],
  ['utf-16be', /^(\xfe\xff|(\0[^\0]){4})/],
];
const REPLACEMENT = '\ufffd';

/** The WHATWG name for a label, by which "iso-8859-1" is windows-1252, as it is in browsers. */
function encodingOf(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    if (encodingExists(label) && !/^(hex|base64)$/i.test(label)) return label;
    const message = `The encoding '${label.slice(0, 40)}' is not known. Save the file as UTF-8.`;
    throw new ApiError('BAD_USER_INPUT', message);
  }
}

/** Node 20 takes windows-1252 for Latin-1, so its decoder serves only where iconv-lite has none. */
function decodeAs(bytes: Buffer, encoding: string): string {
  return encodingExists(encoding) ? decode(bytes, encoding) : new TextDecoder(String(encoding)).decode(bytes);
}

/** Services cut long titles in the middle of a character. Text in another encoding is mostly invalid. */
function isMostlyValid(utf8: string): boolean {
  let balance = 0;
  for (let index = 0; index < utf8.length; index++) {
    const code = utf8.charCodeAt(index);
    if (code > 0x7f) balance += code === 0xfffd ? -4 : 1;
  }
  return balance >= 0;
}

function lineOfFirstLoss(text: string): number {
  let line = 1;
  for (let index = text.indexOf(REPLACEMENT); index >= 0; index--) if (text[index] === '\n') line++;
  return line;
}

function undecodable(text: string, encoding: string): ApiError {
  return new ApiError(
    'BAD_USER_INPUT',
    `Line ${lineOfFirstLoss(text)} of the file is not valid ${encoding}. Save the file as UTF-8, ` +
      'or name its encoding in the address, as in /bookmarks/import?charset=windows-1252.',
  );
}

/** The text of a file. It is refused if its encoding would be a guess. */
export function decodeFile(bytes: Buffer, { charset, contentType = '' }: EncodingHints): DecodedFile {
  const head = bytes.toString('latin1', 0, 4096);
  const [wide] = WIDE_ENCODINGS.find(([, start]) => start.test(head)) ?? [];
  // Through UTF-8, half a surrogate pair becomes the replacement character, as it would in the database.
  if (wide !== undefined) return { text: Buffer.from(decodeAs(bytes, wide)).toString() };

  const declared = [
    charset,
    /<(?:meta|\?xml)\s[^<>]*?(?:charset|encoding)\s*=\s*["']?([\w:.-]+)/i.exec(head)?.[1],
    /charset="?([\w:.-]+)/i.exec(contentType)?.[1],
  ];
  const isMarked = head.startsWith('\xef\xbb\xbf');
  const label = isMarked ? undefined : declared.find((name) => name && !/^(utf|unicode)/i.test(name));
  // Editors that convert a file leave its declaration, and legacy text is hardly ever valid UTF-8 by chance.
  // ISO-2022-JP is, since it has only ASCII bytes and escapes.
  const isShifted = label !== undefined && isAscii(bytes) && bytes.includes('\x1b$');
  const utf8 = decodeAs(bytes, 'utf-8');
  const isValid = isUtf8(bytes);
  if (isValid && !isShifted) return { text: utf8 };
  if (!isValid && (charset ? /^utf-?8$/i.test(charset) : isMostlyValid(utf8))) {
    const warning = `Bytes that are not valid UTF-8 were read as ${REPLACEMENT}, first on line ${lineOfFirstLoss(utf8)}.`;
    return { text: utf8, warning };
  }
  if (label === undefined) throw undecodable(utf8, 'UTF-8');

  const encoding = encodingOf(label);
  const text = decodeAs(bytes, encoding);
  if (text.includes(REPLACEMENT)) throw undecodable(text, encoding);
  return { text };
}
