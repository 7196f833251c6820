import { compile } from '../support/compile';

const PRELUDE = `
import { Collection, EntitySchema, OptionalProps, PrimaryKeyProp, type Hidden, type Opt, type Ref } from '@mikro-orm/core';
import type { Filter } from './filter';
import { resource, type Rule } from './resource-options';

enum Status { Draft = 'draft', Live = 'live' }
enum Level { Low = 1, High = 2 }
class Place { city!: string; }
class Shelf { [PrimaryKeyProp]?: ['room', 'position']; room!: string; position!: number; }
class Team { id!: number; members = new Collection<Person>(this); }
class Person { id!: number; name!: string; team?: Ref<Team> | null; notes = new Collection<Note>(this); }
class Note {
  [OptionalProps]?: 'stars';
  id!: number;
  title!: string;
  secret!: Hidden<string>;
  isPublic: Opt<boolean> = false;
  stars: Opt<number> = 0;
  views!: bigint;
  status!: Status;
  level!: Level;
  createdAt: Date & Opt = new Date();
  owner!: Ref<Person>;
  editor: Person | null = null;
  shelf!: Shelf;
  place!: Place;
  publish(): void {}
}
interface Tag { id: string; label: string }
const TagSchema = new EntitySchema<Tag>({ name: 'Tag' });
interface Account { key: number; isAdmin: boolean }
export type Used = [Filter<Note>, Rule<Note>];
`;

const read = (rule: string): string => `resource(Note, { access: { read: ${rule} } });`;

const ACCEPTED: Record<string, string> = {
  'constant rules': 'resource(Note, { access: { read: true, write: false } });',
  'the default caller': read(
    `(user) => user !== null && (user.roles.includes('admin') || { ownerId: { eq: user.id } })`,
  ),
  'branches with different fields': read(
    `(user) => user ? { or: [{ ownerId: { eq: user.id } }, { isPublic: { eq: true } }] } : { isPublic: { eq: true } }`,
  ),
  'an annotated caller, which the other rules share': `resource(Note, {
    access: { read: (user: Account | null) => user !== null && { ownerId: { eq: user.key } }, write: (user) => user?.isAdmin === true },
    fields: { title: { read: (user) => user?.isAdmin === true }, owner: { default: (user) => user?.key } },
  });`,
  'explicit type arguments': `resource<Note, Account>(Note, { access: { read: (user) => user !== null && { id: { eq: user.key } } } });`,
  'paths over references and collections': read(
    `(user) => user !== null && { owner: { team: { members: { any: { id: { eq: user.id } }, count: { gt: 1 } } } } }`,
  ),
  'every kind of property': read(
    `() => ({ secret: { startsWith: 'a', ignoreCase: true }, stars: { ge: 1 }, views: { gt: '9' }, status: { in: [Status.Live, 'draft'] }, level: { eq: 'High' }, createdAt: { lt: new Date() }, editorId: { eq: null }, place: { city: { ne: 'Oslo' } }, not: { odata: 'id eq 1' } })`,
  ),
  'composite foreign keys': read(`() => ({ shelfRoom: { eq: 'A' }, shelfPosition: { in: [1, 2] } })`),
  'a rule declared with its type': `const own: Rule<Note, Account> = (user) => user !== null && { ownerId: { eq: user.key } };\n${read('own')}`,
  'a function that returns a declared filter': `const own = (user: Account | null): Filter<Note> | false => user !== null && { ownerId: { eq: user.key } };\n${read('own')}`,
  'an entity schema': `resource(TagSchema, { access: { read: () => ({ label: { contains: 'a' } }) }, search: ['label'] });`,
};

const REFUSED: Record<string, string> = {
  'a misspelt field': read(`() => ({ ownrId: { eq: 1 } })`),
  'a misspelt field beside a correct one': read(`() => ({ isPublic: { eq: true }, ownrId: { eq: 1 } })`),
  'a misspelt field in one branch': read(
    `(user) => user ? { isPublic: { eq: true }, ownrId: { eq: user.id } } : { isPublic: { eq: true } }`,
  ),
  'a misspelt field after a yes or no': read(
    `(user) => user !== null && { isPublic: { eq: true }, ownrId: { eq: user.id } }`,
  ),
  'a misspelt field in a list': read(
    `() => ({ or: [{ id: { eq: 1 } }, { id: { eq: 2 }, titel: { eq: 'a' } }] })`,
  ),
  'a misspelt field across relations': read(
    `() => ({ owner: { team: { members: { any: { id: { eq: 1 }, nme: { eq: 'a' } } } } } })`,
  ),
  'a misspelt operator beside a correct one': read(`() => ({ stars: { gt: 1, lte: 4 } })`),
  'a misspelt field in a shared function': `const own = (user: Account | null) => user !== null && { id: { eq: 1 }, ownrId: { eq: user.key } };\n${read('own')}`,
  'a misspelt field in a write rule': `resource(Note, { access: { read: true, delete: () => ({ id: { eq: 1 }, ownrId: { eq: 1 } }) } });`,
  'a misspelt field of an entity schema': `resource(TagSchema, { access: { read: () => ({ id: { eq: 'a' }, lable: { eq: 'a' } }) } });`,
  'a text operator on a number': read(`() => ({ stars: { gt: 1, contains: '1' } })`),
  'a value of another type': read(`() => ({ stars: { eq: 'five' } })`),
  'a value that may be undefined': read(`(user) => ({ ownerId: { eq: user?.id } })`),
  'a method': read(`() => ({ id: { eq: 1 }, publish: { eq: 1 } })`),
  'an async rule': read(`async () => true`),
  'a caller that is never anonymous': read(`(user: Account) => user.isAdmin`),
  'an unknown property of the default caller': read(`(user) => user?.isAdmin === true`),
  'a misspelt name in the field options': `resource(Note, { access: { read: true }, fields: { titel: { read: false } } });`,
};

describe('the types of rules', () => {
  const samples = [...Object.values(ACCEPTED), ...Object.values(REFUSED)];
  const fileOf = (sample: string): string => `src/model/sample-${String(samples.indexOf(sample))}.ts`;
  const errorsIn = compile(Object.fromEntries(samples.map((sample) => [fileOf(sample), PRELUDE + sample])));
  const errorsOf = (sample: string): string[] => errorsIn(fileOf(sample));

  it.each(Object.entries(ACCEPTED))('accept %s', (_, sample) => {
    expect(errorsOf(sample)).toEqual([]);
  });

  it.each(Object.entries(REFUSED))('refuse %s', (_, sample) => {
    expect(errorsOf(sample)).toHaveLength(1);
  });
});
