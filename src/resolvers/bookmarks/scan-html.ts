import { setImmediate } from 'node:timers/promises';
import { Tokenizer } from 'htmlparser2';

export type Attributes = ReadonlyMap<string, string>;

/** Names are in lower case. `source` is the tag as it was written. */
export interface HtmlListener {
  open(name: string, attributes: Attributes, source: string): void;
  close(name: string, source: string): void;
  /** Text as it was written, of which the outer white space is only layout. */
  text(text: string): void;
  /** A character that was written as a reference, and so is meant. */
  character(character: string): void;
}

const CHUNK = 65_536;
const TAGS = '/?(?:a|d[ltd]|h[1-3r]|[uo]l|li|p|br|meta|body|html|b|i|em|strong|font|span)[\\s/>]';
/** Enough to see the longest of those tags. */
const LOOKAHEAD = 16;
const NOT_A_TAG = new RegExp(`<(?!${TAGS})`, 'gi');
const NOT_A_TAG_OR_COMMENT = new RegExp(`<(?!${TAGS}|!--)`, 'gi');
const MOST_ATTRIBUTES = 100;

/** A part of the file, with line feeds for line breaks, and no C0 control characters but those and tabs. */
function textOf(html: string, start: number, end: number): string {
  const endsInPair = html.startsWith('\r\n', end - 1);
  return html
    .slice(start, endsInPair ? end - 1 : end)
    .replace(/\r\n?/g, '\n')
    .replace(/[^\t\n -\uffff]+/g, '');
}

/** htmlparser2's Parser is not used, as its stack of open elements makes unclosed tags quadratic. */
function tokenizerOf(html: string, listener: HtmlListener): Tokenizer {
  let tag = { name: '', start: 0, attributes: new Map<string, string>() };
  let [attribute, value] = ['', ''];
  const ignore = (): void => undefined;
  const endTag = (end: number): void => {
    listener.open(tag.name, tag.attributes, textOf(html, tag.start, end + 1));
  };
  return new Tokenizer(
    {},
    {
      onopentagname(start, end) {
        tag = { name: html.slice(start, end).toLowerCase(), start: start - 1, attributes: new Map() };
      },
      onattribname(start, end) {
        [attribute, value] = [html.slice(start, end).toLowerCase(), ''];
      },
      onattribdata(start, end) {
        if (attribute !== 'icon') value += textOf(html, start, end);
      },
      onattribentity(codePoint) {
        value += String.fromCodePoint(codePoint);
      },
      onattribend() {
        const { attributes } = tag;
        if (!attributes.has(attribute) && attributes.size < MOST_ATTRIBUTES) attributes.set(attribute, value);
      },
      onopentagend: endTag,
      onselfclosingtag: endTag,
      onclosetag(start, end) {
        const name = textOf(html, start, end);
        listener.close(name.toLowerCase(), `</${name}>`);
      },
      ontext: (start, end) => {
        listener.text(textOf(html, start, end));
      },
      ontextentity: (codePoint) => {
        listener.character(String.fromCodePoint(codePoint));
      },
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
}

/**
 * Reports the tags that bookmark files are made of, and all else as text. Some services escape nothing, and
 * a description that mentions `<script>` would swallow the rest of the file. So the tokenizer is fed a copy
 * with every other `<` masked, and the positions that it reports are looked up in the original.
 */
export async function scanHtml(html: string, listener: HtmlListener): Promise<void> {
  const tokenizer = tokenizerOf(html, listener);
  const commentsEnd = html.lastIndexOf('-->');
  for (let start = 0; start < html.length;) {
    const mayComment = start < commentsEnd;
    const length = Math.min(CHUNK, (mayComment ? commentsEnd : html.length) - start);
    const chunk = html.slice(start, start + length + LOOKAHEAD);
    tokenizer.write(chunk.replace(mayComment ? NOT_A_TAG_OR_COMMENT : NOT_A_TAG, '_').slice(0, length));
    start += length;
    await setImmediate();
  }
  tokenizer.end();
}
