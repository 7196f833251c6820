// As consumer.cts, from an ES module.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { ApolloServerPluginInlineTrace } from '@apollo/server/plugin/inlineTrace';
import { defineEntity, type MikroORM } from '@mikro-orm/postgresql';
import * as library from 'querylane';
import * as apps from 'querylane/apps';

const require = createRequire(import.meta.url);

// Both module systems see the same values under the same names, and nothing else can be reached.
for (const [name, imported] of Object.entries({ querylane: library, 'querylane/apps': apps })) {
  for (const [key, value] of Object.entries(require(name)))
    assert.equal(Reflect.get(imported, key), value, key);
}
assert.equal(require('querylane/package.json').name, 'querylane');
assert.throws(() => require('querylane/dist/src/errors.js'), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' });

// An app's own ORM, entities and plugins fit, and what it infers from the library can be named in its declarations.
const Pet = defineEntity({
  name: 'Pet',
  properties: (p) => ({ id: p.integer().primary(), keeperId: p.integer() }),
});
export const mine = (user: library.Caller | null) => user !== null && { keeperId: { eq: user.id } };
export const serve = (orm: MikroORM) =>
  library.createDataApi({
    orm,
    resources: [library.resource(Pet, { access: { read: mine } })],
    plugins: [
      ApolloServerPluginInlineTrace(),
      { requestDidStart: async ({ contextValue }) => console.log(contextValue.user?.roles) },
    ],
    logger: console,
  });
