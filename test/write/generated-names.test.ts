import 'reflect-metadata';
import { getNamedType } from 'graphql';
import { Arg, Field, InputType, Mutation, registerEnumType, Resolver } from 'type-graphql';
import { chosenId, entity, openToAll, optional } from './served/entities';
import { PREPARED, REFLECTED, useApi } from './served/serve';

function argumentType(api, mutation: string, name: string) {
  const { args } = api.schema.getMutationType().getFields()[mutation];
  return getNamedType(args.find((arg) => arg.name === name).type);
}

describe("a database's own names", () => {
  const api = useApi(REFLECTED, {
    tables: `
      create table note (id int primary key, views int);
      create table note_unique_key (id int primary key, word text);
      create table note_increment_input (id int primary key, word text);
      create table step (increment int primary key, n int);
      create table flag ("true" int primary key, a int, b int, "a_b" int, "null" int unique, unique (a, b));
      insert into note values (1, 1); insert into step values (5, 1)`,
  });

  it('stay with its tables, and the generated types take others', async () => {
    for (const name of ['NoteUniqueKey', 'NoteIncrementInput'])
      expect(Object.keys(api.schema.getType(name).getFields())).toEqual(['id', 'word']);
    const outcome = await api.attempt(`
      upsertNote(input: { id: 1, views: 2 }, on: id) { views }
      updateNote(id: 1, increment: { views: 1 }) { views }`);
    expect(outcome).toMatchObject({ data: { upsertNote: { views: 2 }, updateNote: { views: 3 } } });
  });

  it('stay with a key that is called increment', async () => {
    expect(await api.mutate('updateStep(increment: 5, input: { n: 2 }) { n }')).toEqual({ n: 2 });
  });

  it('may be words that no enum can have as values', async () => {
    expect(await api.mutate('createFlag(input: { true: 1, null: 2 }) { true null }')).toEqual({
      true: 1,
      null: 2,
    });
    expect(await api.mutate('upsertFlag(input: { true: 2, a: 1, b: 1 }, on: a_b) { true }')).toEqual({
      true: 2,
    });
  });
});

describe("an app's own names", () => {
  enum NoteUniqueKey {
    OWN = 'OWN',
  }
  registerEnumType(NoteUniqueKey, { name: 'NoteUniqueKey' });

  @InputType()
  class NoteIncrementInput {
    @Field(() => String)
    own!: string;
  }

  @Resolver()
  class Notes {
    @Mutation(() => String)
    upsertNote(
      @Arg('by', () => NoteIncrementInput) by: NoteIncrementInput,
      @Arg('key', () => NoteUniqueKey) key: NoteUniqueKey,
    ) {
      return `${by.own} ${key}`;
    }
  }

  const api = useApi(PREPARED, {
    ...openToAll(entity('Note', { id: chosenId, views: optional('integer') })),
    resolvers: [Notes],
  });

  it('stay with its mutations and their types', async () => {
    expect(await api.mutate('upsertNote(by: { own: "mine" }, key: OWN)')).toBe('mine OWN');
    expect(['by', 'key'].map((name) => argumentType(api, 'upsertNote', name).name)).toEqual([
      'NoteIncrementInput',
      'NoteUniqueKey',
    ]);
  });

  it('leave the other generated mutations working', async () => {
    const outcome = await api.attempt(`
      upsertNotes(inputs: [{ id: 1, views: 1 }], on: id) { count }
      updateNote(id: 1, increment: { views: 1 }) { views }`);
    expect(outcome).toMatchObject({ data: { updateNote: { views: 2 } } });
  });
});
