import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { intersects } from 'semver';
import ts from 'typescript';
import lock from '../../package-lock.json';
import manifest from '../../package.json';

const ROOT = join(__dirname, '../..');
const locked = Object.entries(lock.packages);

test('the lock file names no registry, and only versions that run on Node.js 20', () => {
  const wrong = locked.filter(
    ([, { resolved, engines }]) => resolved || !intersects(engines?.node ?? '*', '20'),
  );
  expect(wrong.map(([place]) => place)).toEqual([]);
});

test.each([...Object.keys(manifest.peerDependencies), 'pg'])('there is one copy of %s', (name) => {
  expect(locked.filter(([place]) => place.endsWith(`node_modules/${name}`))).toHaveLength(1);
});

test('the packages that the shipped code imports are exactly its dependencies', () => {
  const imported = ['src', 'seeds']
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(ROOT, folder, file)),
    )
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => ts.preProcessFile(readFileSync(file, 'utf8'), true, true).importedFiles)
    .filter(({ fileName }) => !fileName.startsWith('.'))
    .map(({ fileName }) => (isBuiltin(fileName) ? '@types/node' : /^(@[^/]+\/)?[^/]+/.exec(fileName)[0]));
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  expect([...new Set(imported)].sort()).toEqual(declared.sort());
});

test('importing the library starts nothing, and registers no entity or resolver', () => {
  const script = `
    require('querylane');
    const entities = Object.keys(require('@mikro-orm/core').MetadataStorage.getMetadata());
    const { resolverClasses, objectTypes } = require('type-graphql').getMetadataStorage();
    console.log(JSON.stringify([entities, resolverClasses, objectTypes, process.getActiveResourcesInfo()]));`;
  const output = execFileSync(process.execPath, ['-e', `process.stdout; ${script}`], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  const [entities, resolvers, types, running] = JSON.parse(output);
  expect([entities, resolvers, types]).toEqual([[], [], []]);
  // Standard output and standard error are pipes here.
  expect(running.filter((kind) => kind !== 'PipeWrap')).toEqual([]);
});
