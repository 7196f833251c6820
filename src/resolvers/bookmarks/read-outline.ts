import { ApiError } from '../../index';
import { type Attributes, type HtmlListener, scanHtml } from './scan-html';

/** Links and folders in one file. */
const MOST_ITEMS = 200_000;
const FORMATTING = new Set(['b', 'i', 'em', 'strong', 'font', 'span']);

/** A title or description. White space at its ends is dropped, unless it was written as references. */
class Passage {
  private kept = '';
  /** White space that is kept only if more follows. */
  private space = '';

  constructor(private readonly isOneLine: boolean) {}

  addText(text: string): void {
    const words = text.trimEnd();
    if (words !== '') this.keep(words);
    this.space += text.slice(words.length);
  }

  addCharacter(character: string): void {
    if (this.space !== '') this.keep('');
    this.kept += character;
  }

  /** Undefined if it is blank. */
  toLabel(): string | undefined {
    return /\S/.test(this.kept) ? this.kept : undefined;
  }

  toString(): string {
    return this.kept;
  }

  private keep(words: string): void {
    const text = this.kept === '' ? words.trimStart() : this.space + words;
    const isWrapped = this.isOneLine && text.includes('\n');
    this.kept += isWrapped ? text.replace(/\s+/g, (space) => (space.includes('\n') ? ' ' : space)) : text;
    this.space = '';
  }
}

export interface Folder {
  readonly name: string;
  readonly parent: Folder | undefined;
  isEmpty: boolean;
}

export interface Link {
  readonly attributes: Attributes;
  readonly folder: Folder | undefined;
  readonly title: Passage;
  description?: Passage;
}

/** The structure of a file, before any meaning is given to it. */
export interface Outline {
  /** Whether it has headings over plain lists, as from Pocket and Instapaper, in place of `<DL>`. */
  readonly isPlainList: boolean;
  readonly links: readonly Link[];
  readonly folders: readonly Folder[];
  /** The content of `<META NAME="tags">`. */
  readonly tagList: string | undefined;
}

/** No end tag can be relied on, so each tag of the structure also ends whatever text came before it. */
class OutlineReader implements Outline, HtmlListener {
  readonly links: Link[] = [];
  readonly folders: Folder[] = [];
  tagList: string | undefined;
  /** For each open list, the folder that it stands for. */
  private readonly lists: (Folder | undefined)[] = [];
  /** Where text goes now. */
  private passage: Passage | undefined;
  private within: 'heading' | 'title' | 'description' | undefined;
  /** The folder that the next list belongs to. */
  private announced: Folder | undefined;
  /** The link that the next `<DD>` belongs to. */
  private described: Link | undefined;

  constructor(readonly isPlainList: boolean) {}

  open(name: string, attributes: Attributes, source: string): void {
    if (name === 'br' || (name === 'p' && this.within === 'description')) {
      this.text('\n');
      return;
    }
    if (this.isText(name, source) && !attributes.has('add_date')) {
      this.markup(source);
      return;
    }
    this.endPassage();
    if (name === 'a') this.startLink(attributes);
    else if (name === 'dd') this.startDescription();
    else if (name === 'meta' && attributes.get('name') === 'tags') this.tagList = attributes.get('content');
    else if (this.isHeading(name)) this.startPassage('heading', new Passage(true));
    else if (this.isList(name)) this.startList();
  }

  close(name: string, source: string): void {
    if (name === 'p' || name === 'br') return;
    if (this.isText(name, source)) {
      this.markup(source);
      return;
    }
    this.endPassage();
    if (!this.isList(name)) return;
    this.lists.pop();
    this.announced = this.described = undefined;
  }

  text(text: string): void {
    this.passage?.addText(text);
  }

  character(character: string): void {
    this.passage?.addCharacter(character);
  }

  endPassage(): void {
    if (this.within === 'heading') {
      this.announced = { name: this.passage?.toLabel() ?? 'Untitled', parent: this.place(), isEmpty: true };
      this.folders.push(this.announced);
      this.described = undefined;
    }
    this.within = this.passage = undefined;
  }

  private isHeading(name: string): boolean {
    return this.isPlainList ? /^h\d/.test(name) : name === 'h3';
  }

  private isList(name: string): boolean {
    return this.isPlainList ? name === 'ul' || name === 'ol' : name === 'dl';
  }

  /** Whether a tag is part of the passage. Browsers write their separators in capitals. */
  private isText(name: string, source: string): boolean {
    if (this.within !== 'description') return FORMATTING.has(name);
    return !/^(d[ltd]|body|html)$/.test(name) && source !== '<HR>' && !this.isList(name);
  }

  /** A description keeps its markup, as text. A title loses it. */
  private markup(source: string): void {
    if (this.within === 'description') this.text(source);
  }

  /** Counts a new link or folder, and gives the folder that it is in. */
  private place(): Folder | undefined {
    if (this.links.length + this.folders.length >= MOST_ITEMS) {
      const message = `The file has more than ${MOST_ITEMS} links and folders. Import it in parts.`;
      throw new ApiError('LIMIT_EXCEEDED', message, { status: 413 });
    }
    const folder = this.lists.at(-1);
    if (folder) folder.isEmpty = false;
    return folder;
  }

  private startPassage(within: typeof this.within, passage: Passage | undefined): void {
    this.within = within;
    this.passage = passage;
  }

  private startLink(attributes: Attributes): void {
    this.described = { attributes, folder: this.place(), title: new Passage(true) };
    this.links.push(this.described);
    this.announced = undefined;
    this.startPassage('title', this.described.title);
  }

  /** A folder's description goes nowhere, since boards have none. */
  private startDescription(): void {
    const link = this.described;
    link?.description?.addText('\n');
    this.startPassage('description', link && (link.description ??= new Passage(false)));
  }

  private startList(): void {
    this.lists.push(this.announced ?? this.lists.at(-1));
    this.announced = this.described = undefined;
  }
}

export async function readOutline(html: string): Promise<Outline> {
  const reader = new OutlineReader(!/<d[lt][\s>]/i.test(html) && /<[uo]l[\s>]/i.test(html));
  await scanHtml(html, reader);
  reader.endPassage();
  return reader;
}
