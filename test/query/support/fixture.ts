import { BigIntType, EntitySchema } from '@mikro-orm/core';
import { resource } from '../../../src';
import type { Limits } from '../../../src/limits';
import { buildModel } from '../../../src/model/build-model';
import { openOrm, type Orm } from '../../../src/orm/open';
import { openModelApi } from '../../support/api';
import { createTestDatabase } from '../../support/database';
import { ENUMS, isAdmin, type Row, type World } from './world';

const optional = (type: unknown, more = {}): object => ({ type, nullable: true, ...more });
const toOne = (entity: string, more = {}): object => ({ kind: 'm:1', entity, index: true, ...more });
const toMany = (entity: string, mappedBy: string): object => ({ kind: '1:m', entity, mappedBy });
const id = { type: 'integer', primary: true, autoincrement: false };
const entity = (name: string, properties: object, more = {}): EntitySchema =>
  new EntitySchema({ name, properties, ...more });

const Home = entity('Home', { city: optional('text'), floor: optional('integer') }, { embeddable: true });
const Team = entity('Team', {
  code: { type: 'text', primary: true },
  name: { type: 'text' },
  isHidden: { type: 'boolean' },
  members: toMany('Person', 'team'),
});
const Person = entity('Person', {
  id,
  name: { type: 'text' },
  nick: optional('text'),
  rank: { type: 'integer' },
  age: optional('integer'),
  big: optional(new BigIntType('string')),
  price: optional('decimal', { precision: 12, scale: 2 }),
  score: optional('double'),
  isActive: { type: 'boolean' },
  flag: optional('boolean'),
  born: optional('date'),
  seen: optional('datetime', { length: 6 }),
  wakes: optional('time'),
  token: optional('uuid'),
  mood: { enum: true, items: Object.values(ENUMS.mood), nullable: true },
  level: { enum: true, items: Object.values(ENUMS.level) },
  data: optional('json'),
  photo: optional('blob'),
  home: { kind: 'embedded', entity: 'Home', nullable: true },
  doubled: { type: 'integer', formula: (alias: string) => `${String(alias)}.rank * 2` },
  tenant: optional('integer'),
  salary: optional('integer'),
  secret: optional('text'),
  team: toOne('Team', { nullable: true }),
  manager: toOne('Person', { nullable: true }),
  reports: toMany('Person', 'manager'),
  tasks: toMany('Task', 'person'),
  tags: { kind: 'm:n', entity: 'Tag', owner: true, inversedBy: 'people' },
});
const Task = entity('Task', {
  region: { type: 'text', primary: true },
  number: id,
  title: { type: 'text' },
  hours: { type: 'integer' },
  isDraft: { type: 'boolean' },
  person: toOne('Person'),
  tag: toOne('Tag', { nullable: true }),
  notes: toMany('Note', 'task'),
});
const Note = entity('Note', { id, text: { type: 'text' }, stars: optional('integer'), task: toOne('Task') });
const Tag = entity('Tag', {
  id,
  title: { type: 'text' },
  weight: { type: 'integer' },
  people: { kind: 'm:n', entity: 'Person', mappedBy: 'tags' },
});

/** The rules that `visibleTo` restates for the evaluator. */
const resources = [
  resource(Team, {
    access: { read: (user) => isAdmin(user) || { isHidden: { eq: false } } },
    computed: { tasks: { through: ['members', 'tasks'] } },
  }),
  resource(Person, {
    pluralName: 'People',
    access: {
      read: (user) =>
        isAdmin(user) || { or: [{ tenant: { isNull: true } }, { tenant: { eq: user?.id ?? -1 } }] },
    },
    fields: { salary: { read: isAdmin }, secret: { read: false } },
    computed: {
      label: { expression: "concat(concat(name, '/'), nick)", type: 'string', nullable: true },
      taskTags: { through: ['tasks', 'tag'] },
    },
    search: ['name', 'nick'],
    uniformDates: true,
  }),
  resource(Task, {
    access: { read: (user) => isAdmin(user) || { isDraft: { eq: false } } },
    search: ['title'],
  }),
  resource(Note, {
    access: { read: (user) => isAdmin(user) || { task: { isDraft: { eq: false } } } },
    computed: { share: { expression: '12 div stars', type: 'int', nullable: true } },
  }),
  resource(Tag, { access: { read: (user) => isAdmin(user) || { weight: { ne: 0 } } } }),
];

export type Fixture = Awaited<ReturnType<typeof openModelApi>> & {
  readonly location: string;
  /** Replaces every row. */
  store(world: World): Promise<void>;
  execute(sql: string): Promise<Row[]>;
};

const TEXT_COLUMNS =
  'team.code team.name person.name person.nick person.mood person.home_city person.team_code task.region task.title note.text note.task_region tag.title';

/** A model with every kind of value, key, relation and rule, on a fresh database. */
export async function openFixture(world: World, limits: Partial<Limits> = {}): Promise<Fixture> {
  const database = await createTestDatabase();
  const orm = await openOrm(database.location, { entities: [Home, Team, Person, Task, Note, Tag] });
  const execute = (sql: string): Promise<Row[]> => orm.em.getConnection().execute(sql);
  await orm.schema.createSchema();
  if (database.kind === 'postgres') {
    for (const [table, column] of TEXT_COLUMNS.split(' ').map((name) => name.split('.'))) {
      await execute(`alter table ${table} alter ${column} type text collate "C"`);
    }
    // No answer may depend on the session's zone.
    await execute(
      `alter database ${new URL(database.location).pathname.slice(1)} set timezone = 'Asia/Kathmandu'`,
    );
    await orm.reconnect();
  }
  await store(orm, world);
  // No answer may depend on how busy the machine is.
  const api = await openModelApi(buildModel(orm, resources), {
    orm,
    limits: { timeoutMs: 60_000, ...limits },
  });
  const close = async (): Promise<void> => {
    await api.close();
    await orm.close(true);
    await database.drop();
  };
  return { ...api, location: database.location, execute, store: (next) => store(orm, next), close };
}

async function store(orm: Orm, world: World): Promise<void> {
  await orm.em.fork().transactional(async (em) => {
    for (const table of ['note', 'task', 'person_tags', 'person', 'tag', 'team']) {
      await em.execute(`delete from ${table}`);
    }
    const insert = async (name: string, rows: Row[]): Promise<void> => {
      for (let start = 0; start < rows.length; start += 500)
        await em.insertMany(name, rows.slice(start, start + 500));
    };
    await insert('Team', world.Team);
    await insert('Tag', world.Tag);
    await insert('Person', world.Person.map(storedPerson));
    await insert(
      'Task',
      world.Task.map(({ personId, tagId, ...task }) => ({ ...task, person: personId, tag: tagId })),
    );
    await insert(
      'Note',
      world.Note.map(({ taskRegion, taskNumber, ...note }) => ({ ...note, task: [taskRegion, taskNumber] })),
    );
    const links = world.links.map(({ personId, tagId }) => `(${personId}, ${tagId})`).join();
    if (links) await em.execute(`insert into person_tags (person_id, tag_id) values ${links}`);
  });
}

function storedPerson({ teamId, managerId, home, ...person }: Row): Row {
  return {
    ...person,
    home_city: home?.city ?? null,
    home_floor: home?.floor ?? null,
    team: teamId,
    manager: managerId,
    mood: ENUMS.mood[person.mood] ?? null,
    level: ENUMS.level[person.level],
    seen: person.seen ? new Date(person.seen) : null,
    photo: person.photo && Buffer.from(person.photo, 'base64'),
  };
}
