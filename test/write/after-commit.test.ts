import 'reflect-metadata';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import type { Context } from '../../src';
import { entity, id, openToAll, text } from './served/entities';
import { COUNTER, useApi, WAYS } from './served/serve';

const tables = `
  create table letter (id ${COUNTER}, text text not null);
  create table receipt (letter_id int references letter deferrable initially deferred)`;

describe.each(WAYS)('work after the commit of %s', (way) => {
  const Letter = entity('Letter', { id, text });
  const done: unknown[] = [];
  const reported: unknown[] = [];
  const committed = async () => (await api.sql('select text from letter order by id')).flat();

  @Resolver()
  class Post {
    @Mutation(() => Boolean)
    async send(@Arg('text', () => String) text: string, @Ctx() context: Context) {
      context.afterCommit(async () => {
        if (text === 'bounces') throw new Error('No such address');
        // The first is the slowest, so that it ends first only if the next waits for it.
        if (text === 'a') for (let turn = 0; turn < 20; turn++) await nextTurn();
        done.push([text, await committed()]);
      });
      await context.create(Letter, { text });
      if (text === 'dangles') await context.em.execute('insert into receipt values (-1)');
      return true;
    }
  }

  const api = useApi(way, {
    ...{ tables, seed: 'delete from letter', ...openToAll(Letter) },
    resolvers: [Post],
    onError: ({ error }) => reported.push(error),
  });
  beforeEach(() => [done, reported, api.logs].forEach((list) => list.splice(0)));

  const send = (...texts: string[]) => texts.map((text) => `${text}: send(text: "${text}")`).join(' ');
  const actions = (...texts: string[]) => texts.map((text) => ['POST', 'Send', { text }]);
  const AFTER_BOTH = ['a', 'b'].map((text) => [text, ['a', 'b']]);

  it('runs once each, in order, when others can see the whole operation, and before the answer', async () => {
    expect(await api.attempt(send('a', 'b'))).toMatchObject({ code: 'OK' });
    expect(done).toEqual(AFTER_BOTH);
  });

  it('waits for the whole of a change set, and otherwise for its own request of a batch', async () => {
    await api.batch(actions('a', 'b'), { atomic: true });
    expect(done.splice(0)).toEqual(AFTER_BOTH);
    await api.batch(actions('c', 'd'));
    expect(done).toEqual([
      ['c', [...'abc']],
      ['d', [...'abcd']],
    ]);
  });

  it.each([
    ['a later mutation fails', () => api.attempt(`${send('a')} deleteLetter(id: -1) { id }`)],
    ['the commit fails', () => api.attempt(send('a', 'dangles'))],
    ['a change set fails', () => api.batch([...actions('a'), ['DELETE', 'Letters(-1)']], { atomic: true })],
  ])('never runs if %s', async (_, fail) => {
    await fail();
    await api.mutate('send(text: "next")');
    expect(done).toEqual([['next', ['next']]]);
  });

  it('is forgotten with its transaction, though the request goes on to commit another', async () => {
    await api.inContext(async (context) => {
      const undone = context.transaction(async () => {
        context.afterCommit(() => done.push('undone'));
        throw new Error('Undo.');
      });
      await undone.catch(() => undefined);
      await context.transaction(async () => context.afterCommit(() => done.push('kept')));
    });
    expect(done).toEqual(['kept']);
  });

  it('waits for the outermost transaction, and runs at once outside any', async () => {
    await api.inContext(async (context) => {
      await context.afterCommit(() => done.push('at once'));
      await context.transaction(async () => {
        await context.transaction(async () => context.afterCommit(() => done.push('after')));
        done.push('outer');
      });
    });
    expect(done).toEqual(['at once', 'outer', 'after']);
  });

  it('may write, and leave more work', async () => {
    const outcome = await api.inContext((context) =>
      context.transaction(async () => {
        context.afterCommit(async () => {
          await context.create(Letter, { text: 'reply' });
          context.afterCommit(() => done.push('last'));
        });
      }),
    );
    expect([outcome.code, await committed(), done]).toEqual(['OK', ['reply'], ['last']]);
  });

  it('has its failure reported, and undoes and stops nothing', async () => {
    expect(await api.attempt(send('bounces', 'b'))).toEqual({ code: 'OK', data: { bounces: true, b: true } });
    expect(done).toEqual([['b', ['bounces', 'b']]]);
    const failure = { message: 'No such address' };
    expect(api.logs.filter(({ level }) => level === 'error')).toMatchObject([{ error: failure }]);
    expect(reported).toMatchObject([failure]);
  });

  it('has its failure reported outside a transaction too', async () => {
    const outcome = await api.inContext((context) =>
      context.afterCommit(() => Promise.reject(new Error('Late'))),
    );
    expect(outcome).toMatchObject({ code: 'OK' });
    expect(reported).toMatchObject([{ message: 'Late' }]);
  });
});
