import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printSchema } from 'graphql';
import { startServer } from '../support/server';

test('schema.graphql is the schema that the bundled apps serve (if not, run `npm run schema`)', async () => {
  const { api, close } = await startServer({ seed: false });
  await close();
  const committed = readFileSync(join(__dirname, '../../schema.graphql'), 'utf8');
  expect(committed.replaceAll('\r\n', '\n')).toBe(`${printSchema(api.schema)}\n`);
});
