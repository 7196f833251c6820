import { EntitySchema } from '@mikro-orm/core';
import { createDataApi, resource } from '../../src';
import { openOrm } from '../../src/orm/open';
import { createTestDatabase } from '../support/database';
import { keepingLogger, listen } from '../support/server';

export const JSON_TYPE = { 'content-type': 'application/json' };

export const Note = new EntitySchema({
  name: 'Note',
  properties: {
    id: { type: 'integer', primary: true },
    owner: { type: 'string' },
    text: { type: 'text' },
    serial: { type: 'bigint' },
    weight: { type: 'double' },
  },
});

/** Anyone reads the notes of `all`. The user `broken` trips the rule, which stands for a bug in an app. */
const notes = resource(Note, {
  access: {
    read(user) {
      if (user?.id === 'broken') throw new Error('secret detail');
      return { owner: { in: user ? ['all', user.id] : ['all'] } };
    },
  },
});

/** `Bearer ann` is the user ann, and `Bearer wrong` is nobody. */
function authenticate({ headers }) {
  const id = headers.authorization?.replace('Bearer ', '');
  return id === undefined || id === 'wrong' ? null : { id };
}

/** A small app's database, on which a test file starts as many APIs as it needs. They end with the file. */
export function useNotes() {
  const closers = [];
  let orm;

  beforeAll(async () => {
    const database = await createTestDatabase();
    orm = await openOrm(database.location, { entities: [Note] });
    closers.push(database.drop, () => orm.close(true));
    await orm.schema.createSchema();
    await orm.em.fork().insertMany(Note, [
      { id: 1, owner: 'all', text: 'Café', serial: 9007199254740992n, weight: 0.1 + 0.2 },
      { id: 2, owner: 'all', text: 'x'.repeat(20_000), serial: 9007199254740993n, weight: 1e20 },
      { id: 3, owner: 'ann', text: 'Private', serial: 3n, weight: 1 },
    ]);
  });

  afterAll(async () => {
    for (const close of closers.reverse()) await close();
  });

  async function create(options = {}) {
    const { logger, logs } = keepingLogger();
    const api = await createDataApi({ orm, resources: [notes], authenticate, logger, ...options });
    closers.push(api.close);
    return { api, logs };
  }

  /** `mount` gives the listener of a host that the handler is mounted in. */
  async function start(options = {}, mount = (handler) => handler) {
    const { api, logs } = await create(options);
    const server = await listen(await mount(api.handler));
    closers.push(server.close);
    return { ...server, api, logs };
  }

  return { create, start };
}
