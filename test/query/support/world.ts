import { Random } from '../../../seeds/random';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- rows, filters and responses of any shape
export type Row = Record<string, any>;
export type ResourceName = 'Team' | 'Person' | 'Task' | 'Note' | 'Tag';
/** Stored rows, with values in the form that the API gives. */
export type World = Record<ResourceName | 'links', Row[]>;
export type User = { readonly id: number; readonly roles: readonly string[] } | null;

export const ADMIN = { id: 9, roles: ['admin'] };
export const USERS: readonly User[] = [ADMIN, { id: 1, roles: [] }, { id: 2, roles: [] }, null];
export const isAdmin = (user: User): boolean => user?.roles.includes('admin') ?? false;

/** Members' names, with what the columns hold. */
export const ENUMS: Record<string, Row> = {
  mood: { calm: 'calm', angry: 'angry', VERY_HAPPY: 'very-happy' },
  level: { VALUE_1: 1, VALUE_2: 2, VALUE_10: 10 },
};

/** Few values of each kind, so that there are ties and filters hit. Fractions are exact in binary. */
export const VALUES = {
  string: [
    'Émile',
    'émile',
    'Ann',
    'ann',
    'Anna B',
    "O'Neil",
    '50%',
    'x_a',
    'a\\b',
    'why?',
    '',
    ' pad ',
    '😀a',
    'Zoë',
    '12',
    '"q"',
    '[a*]',
  ],
  int: [-7, -2, 0, 1, 2, 3, 5, 12],
  bigint: ['-9007199254740993', '0', '7', '12', '9007199254740992', '9007199254740993'],
  decimal: ['-2.50', '-0.50', '0.00', '0.25', '1.50', '2.00', '12.00', '100.75'],
  float: [-2.5, -0.125, 0, 0.5, 2, 3, 1024.25],
  boolean: [true, false],
  date: ['1969-12-31', '1999-12-31', '2020-02-29', '2020-03-01', '2021-01-01'],
  datetime: [
    '1969-12-31T23:59:58.500Z',
    '2020-02-29T00:00:00.000Z',
    '2020-02-29T23:30:05.250Z',
    '2020-12-31T23:59:59.999Z',
    '2021-01-01T03:02:01.000Z',
  ],
  time: ['00:00:00', '03:05:12', '12:00:01', '23:59:59'],
  uuid: [
    '00000000-0000-4000-a000-000000000001',
    '9f000000-0000-4000-a000-00000000000b',
    'a0000000-0000-4000-a000-00000000000c',
  ],
  mood: Object.keys(ENUMS.mood),
  level: Object.keys(ENUMS.level),
  json: [{ a: [1, 'é', null] }, [true], { b: { c: 0.5 } }],
  binary: ['AAEC/w==', Buffer.alloc(90, 250).toString('base64')],
};
export type Kind = keyof typeof VALUES;

export interface Shape {
  readonly fields: Readonly<Record<string, Kind>>;
  readonly one: Readonly<Record<string, ShapeName>>;
  readonly many: Readonly<Record<string, ResourceName>>;
  readonly key: readonly string[];
  readonly search: readonly string[];
  /** The root fields: by key, and the collection. */
  readonly roots: readonly string[];
}
export type ShapeName = ResourceName | 'Home';

const plain = { one: {}, many: {}, key: ['id'], search: [], roots: [] };
export const SHAPES: Record<ShapeName, Shape> = {
  Home: { ...plain, fields: { city: 'string', floor: 'int' } },
  Team: {
    ...plain,
    fields: { code: 'string', name: 'string', isHidden: 'boolean' },
    many: { members: 'Person', tasks: 'Task' },
    key: ['code'],
    search: ['code', 'name'],
    roots: ['team', 'teams'],
  },
  Person: {
    fields: {
      id: 'int',
      name: 'string',
      nick: 'string',
      rank: 'int',
      age: 'int',
      big: 'bigint',
      price: 'decimal',
      score: 'float',
      isActive: 'boolean',
      flag: 'boolean',
      born: 'date',
      seen: 'datetime',
      wakes: 'time',
      token: 'uuid',
      mood: 'mood',
      level: 'level',
      data: 'json',
      photo: 'binary',
      doubled: 'int',
      label: 'string',
      salary: 'int',
      teamId: 'string',
      managerId: 'int',
    },
    one: { team: 'Team', manager: 'Person', home: 'Home' },
    many: { reports: 'Person', tasks: 'Task', tags: 'Tag', taskTags: 'Tag' },
    key: ['id'],
    search: ['name', 'nick'],
    roots: ['person', 'people'],
  },
  Task: {
    fields: { region: 'string', number: 'int', title: 'string', hours: 'int', personId: 'int', tagId: 'int' },
    one: { person: 'Person', tag: 'Tag' },
    many: { notes: 'Note' },
    key: ['region', 'number'],
    search: ['title'],
    roots: ['task', 'tasks'],
  },
  Note: {
    ...plain,
    fields: { id: 'int', text: 'string', stars: 'int', taskNumber: 'int' },
    one: { task: 'Task' },
    search: ['text', 'taskRegion'],
    roots: ['note', 'notes'],
  },
  Tag: {
    ...plain,
    fields: { id: 'int', title: 'string', weight: 'int' },
    many: { people: 'Person' },
    search: ['title'],
    roots: ['tag', 'tags'],
  },
};

/** xorshift starts badly from a small state. */
export function seeded(seed: number): Random {
  const random = new Random(Math.imul(seed + 1, 0x9e3779b1) || 1);
  for (let turn = 0; turn < 4; turn++) random.chance(0);
  return random;
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function randomWorld(seed: number): World {
  const random = seeded(seed);
  const value = (kind: Kind): unknown => random.pick<unknown>(VALUES[kind]);
  const maybe = (item: unknown): unknown => (random.chance(0.25) ? null : item);
  const Team = VALUES.string
    .slice(0, 7)
    .map((code, index) => ({ code, name: value('string'), isHidden: index % 3 === 1 }));
  const Tag = times(8, (index) => ({
    id: index + 1,
    title: value('string'),
    weight: index % 3 && value('int'),
  }));
  const optional = [
    'nick',
    'age',
    'big',
    'price',
    'score',
    'flag',
    'born',
    'seen',
    'wakes',
    'token',
    'mood',
    'data',
    'photo',
    'salary',
  ];
  const Person = times(30, (index) => ({
    id: index + 1,
    ...Object.fromEntries(
      ['name', 'rank', 'isActive', 'level'].map((name) => [name, value(SHAPES.Person.fields[name])]),
    ),
    ...Object.fromEntries(optional.map((name) => [name, maybe(value(SHAPES.Person.fields[name]))])),
    home: maybe({ city: value('string'), floor: maybe(value('int')) }),
    tenant: random.pick([null, null, null, 1, 2]),
    secret: value('string'),
    teamId: maybe(random.pick(Team.slice(1)).code),
    managerId: maybe(random.int(1, 12)),
  }));
  const Task = times(45, (index) => ({
    region: VALUES.string[index % 4],
    number: Math.floor(index / 4),
    title: value('string'),
    hours: value('int'),
    isDraft: random.chance(0.25),
    personId: random.int(1, 24),
    tagId: maybe(random.int(1, 8)),
  }));
  const Note = times(40, (index) => {
    const { region, number } = random.pick(Task);
    return {
      id: index + 1,
      text: value('string'),
      stars: maybe(value('int')),
      taskRegion: region,
      taskNumber: number,
    };
  });
  const links = Person.flatMap(({ id }) =>
    Tag.filter(() => random.chance(0.2)).map((tag) => ({ personId: id, tagId: tag.id })),
  );
  return { Team, Tag, Person, Task, Note, links };
}

/** The rows that the fixture's rules let a caller see. */
export function visibleTo(user: User, world: World): World {
  if (isAdmin(user)) return world;
  const Task = world.Task.filter(({ isDraft }) => !isDraft);
  return {
    Team: world.Team.filter(({ isHidden }) => !isHidden),
    Person: world.Person.filter(({ tenant }) => tenant === null || tenant === user?.id),
    Task,
    Note: world.Note.filter((note) => Task.some((task) => isNoteOf(task, note))),
    Tag: world.Tag.filter(({ weight }) => weight !== 0),
    links: world.links,
  };
}

function isNoteOf(task: Row, note: Row): boolean {
  return task.region === note.taskRegion && task.number === note.taskNumber;
}

/** Copies of the rows, holding their relations and derived fields as properties. */
export function linked(stored: World): World {
  const world = structuredClone(stored);
  const { Team, Person, Task, Note, Tag, links } = world;
  const byId = (rows: Row[], id: unknown): Row | null => rows.find((row) => row.id === id) ?? null;
  const isTagged = (person: Row, tag: Row): boolean =>
    links.some((link) => link.personId === person.id && link.tagId === tag.id);
  for (const note of Note) note.task = Task.find((task) => isNoteOf(task, note)) ?? null;
  for (const tag of Tag) tag.people = Person.filter((person) => isTagged(person, tag));
  for (const task of Task) {
    task.person = byId(Person, task.personId);
    task.tag = byId(Tag, task.tagId);
    task.notes = Note.filter((note) => note.task === task);
  }
  for (const person of Person) {
    person.doubled = person.rank * 2;
    person.label = person.nick === null ? null : `${person.name}/${person.nick}`;
    person.team = Team.find(({ code }) => code === person.teamId) ?? null;
    person.manager = byId(Person, person.managerId);
    person.reports = Person.filter(({ managerId }) => managerId === person.id);
    person.tasks = Task.filter((task) => task.person === person);
    person.tags = Tag.filter((tag) => isTagged(person, tag));
    person.taskTags = Tag.filter((tag) => person.tasks.some((task: Row) => task.tag === tag));
  }
  for (const team of Team) {
    team.members = Person.filter((person) => person.team === team);
    team.tasks = team.members.flatMap((person: Row) => person.tasks);
  }
  return world;
}
