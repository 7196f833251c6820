import { Board } from '../src/entities/bookmarks/board';
import { Bookmark } from '../src/entities/bookmarks/bookmark';
import { Tag } from '../src/entities/bookmarks/tag';
import { DEMO_USERS } from './accounts';
import { daytime } from './calendar';
import { cycle, Random } from './random';
import { type Row, type Table, table } from './table';

/** As `board | tags | url | title | description`. */
const PAGES = [
  'Work | graphql reference | https://graphql.org/learn/ | Learn GraphQL | The place to send anyone who is new to it.',
  'Work | graphql reference | https://spec.graphql.org/ | GraphQL specification | For settling arguments about nulls.',
  'Work | odata reference | https://www.odata.org/documentation/ | OData documentation | URL conventions are in part 2.',
  'Work | sql sqlite | https://www.sqlite.org/queryplanner.html | Query planning in SQLite | Why the order of columns in an index matters.',
  'Work | sql sqlite | https://www.sqlite.org/wal.html | Write-ahead logging',
  "Work | sql postgres | https://www.postgresql.org/docs/current/using-explain.html | Using EXPLAIN | Read before saying that it's the database's fault.",
  'Work | sql postgres reference | https://www.postgresql.org/docs/current/functions-json.html | JSON functions and operators',
  'Work | typescript reference | https://www.typescriptlang.org/docs/handbook/intro.html | The TypeScript handbook',
  'Work | typescript | https://mikro-orm.io/docs | MikroORM documentation | Start with the unit of work.',
  'Work | web reference | https://developer.mozilla.org/en-US/docs/Web/HTTP | HTTP on MDN | Status codes, headers and caching.',
  'Reading | books french | https://en.wikipedia.org/wiki/%C3%89mile_Zola | Émile Zola | Germinal next, then the rest in order.',
  "Reading | books | https://en.wikipedia.org/wiki/Flann_O%27Brien | Flann O'Brien | The one with the bicycles.",
  'Reading | books free | https://www.gutenberg.org/ | Project Gutenberg | Classics for the train.',
  'Reading | books free | https://standardebooks.org/ | Standard Ebooks',
  'Reading | history | https://en.wikipedia.org/wiki/Antikythera_mechanism | Antikythera mechanism | Gears, two thousand years early.',
  'Reading | history science | https://en.wikipedia.org/wiki/Voyager_Golden_Record | Voyager Golden Record',
  'Cooking | baking | https://en.wikipedia.org/wiki/Sourdough | Sourdough | Try 75% water, and 50% wholemeal at most.',
  'Cooking | baking french | https://en.wikipedia.org/wiki/Cr%C3%A8me_br%C3%BBl%C3%A9e | Crème brûlée | Borrow a blowtorch first.',
  'Cooking | dinner | https://en.wikipedia.org/wiki/Jollof_rice | Jollof rice',
  'Cooking | dinner | https://en.wikipedia.org/wiki/Shakshouka | Shakshouka | One pan & twenty minutes.',
  'Travel | maps free | https://www.openstreetmap.org/ | OpenStreetMap',
  'Travel | trains | https://www.seat61.com/ | The Man in Seat 61 | How to get anywhere without flying.',
  'Travel | cities | https://en.wikivoyage.org/wiki/Lisbon | Lisbon travel guide | Spring, if we can get the week off.',
  'Travel | cities trains | https://en.wikivoyage.org/wiki/Kyoto | Kyoto (京都) travel guide',
  'General | science | https://apod.nasa.gov/apod/ | Astronomy Picture of the Day',
  'General | General | https://archive.org/ | Internet Archive | For when one of these links dies.',
  'General | General | https://xkcd.com/327/ | Exploits of a Mom | Why values never belong in SQL text.',
].map((page) => {
  const [board, tags, url, title, description] = page.split(' | ') as [
    string,
    string,
    string,
    string,
    string?,
  ];
  return { board, tags: tags.split(' '), url, title, description: description ?? null };
});

/** Alice has saved most of the pages and Bob some, a few of them the same. */
const COLLECTIONS = [
  { owner: DEMO_USERS.alice.id, pages: PAGES.filter((_, index) => index % 6 !== 5) },
  { owner: DEMO_USERS.bob.id, pages: PAGES.filter((_, index) => index % 2 === 1) },
];

/** Boards or tags: each owner's title gets an id when it is first used. */
class Labels {
  readonly rows: { id: number; owner: number; title: string }[] = [];

  idOf(owner: number, title: string): number {
    const known = this.rows.find((row) => row.owner === owner && row.title === title);
    return known?.id ?? this.rows.push({ id: this.rows.length + 1, owner, title });
  }
}

export function bookmarkTables(scale: number): Table[] {
  const random = new Random(0x4f1bbcdc);
  const [boards, tags] = [new Labels(), new Labels()];
  const bookmarks: Row<Bookmark>[] = [];
  const links: { bookmark_id: number; tag_id: number }[] = [];
  for (const { owner, pages } of COLLECTIONS) {
    for (let index = 0; index < pages.length * scale; index++) {
      const id = bookmarks.length + 1;
      const page = cycle(pages, index);
      const part = Math.floor(index / pages.length) + 1;
      bookmarks.push({
        id,
        owner,
        url: part === 1 ? page.url : `${page.url}#part-${part}`,
        title: part === 1 ? page.title : `${page.title}, part ${part}`,
        description: page.description,
        rating: random.chance(0.3) ? null : random.int(4, 10),
        isRead: random.chance(0.55),
        isStarred: random.chance(0.25),
        isPublic: index % 3 === 1,
        createdAt: daytime(random, random.int(1, 700)),
        board: boards.idOf(owner, page.board),
      });
      links.push(...page.tags.map((tag) => ({ bookmark_id: id, tag_id: tags.idOf(owner, tag) })));
    }
  }
  return [
    table(Board, boards.rows),
    table(Tag, tags.rows),
    table(Bookmark, bookmarks),
    { entity: 'bookmark_tags', rows: links },
  ];
}
