import { join } from 'node:path';
import ts from 'typescript';
import { blocksOf, MANUAL, ROOT, textOf } from '../docs/pages';
import { compile } from '../support/compile';

/** As a `.ts` file, since the project's settings leave declaration files unchecked. */
const NAMES = 'test/docs/given.ts';
const MISTAKE = 'test/docs/mistake.ts';

/** An example that starts with a query or a mutation is a resolver's method. */
function moduleOf(code: string): string {
  const isMethod = /^@(Authorized|Query|Mutation)\(/.test(code);
  return `${isMethod ? `class Example {\n${code}}` : code}\nexport {};`;
}

const examples = MANUAL.flatMap(blocksOf)
  .filter(({ language }) => language === 'ts')
  .map(({ place, code }, index) => ({ place, file: `test/docs/example-${index}.ts`, text: moduleOf(code) }));

const errorsOf = compile(
  {
    ...Object.fromEntries(examples.map(({ file, text }) => [file, text])),
    [NAMES]: textOf('test/docs/example-names.d.ts'),
    [MISTAKE]: moduleOf('resource(Note, { access: { read: () => ({ ownrId: { eq: 1 } }) } });'),
  },
  {
    module: ts.ModuleKind.ES2022,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: { querylane: [join(ROOT, 'src/index.ts')], 'querylane/apps': [join(ROOT, 'src/apps.ts')] },
  },
);

test('the names that the examples take as given have their real types', () => {
  expect(errorsOf(NAMES)).toEqual([]);
  expect(errorsOf(MISTAKE)).toEqual([expect.stringContaining('ownrId')]);
});

test.each(examples)('the example at $place compiles', ({ file }) => {
  expect(errorsOf(file)).toEqual([]);
});
