import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { DEMO_PASSWORD } from '../../seeds';
import { SCALARS } from '../../src/schema/scalars';
import { execute } from '../../web/api/client';
import { CreateCompanyDocument, EmployeesDocument, LoginDocument } from '../../web/generated/graphql';
import { bearer, startServer } from '../support/server';

const ROOT = join(__dirname, '../..');
const GENERATED = 'web/generated/graphql.ts';

jest.setTimeout(120_000);

/** Runs the generator as `npm run codegen` does, but on other documents or another schema if given. */
async function generate(replacements: { documents?: string; schema?: string } = {}): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'querylane-codegen-'));
  try {
    const [configFile, output] = [join(folder, 'codegen.yml'), join(folder, 'graphql.ts')];
    let config = readFileSync(join(ROOT, 'codegen.yml'), 'utf8').replace(GENERATED, output);
    for (const [key, text] of Object.entries(replacements)) {
      const file = join(folder, `${key}.graphql`);
      await writeFile(file, text);
      config = config.replace(new RegExp(`^${key}: .*`, 'm'), `${key}: ${file}`);
    }
    await writeFile(configFile, config);
    const cli = join(ROOT, 'node_modules/.bin/graphql-codegen');
    // Where NODE_ENV is `test`, the generator prints nothing.
    const env = { ...process.env, NODE_ENV: 'development' };
    await promisify(execFile)(cli, ['--config', configFile], { cwd: ROOT, env }).catch(
      ({ stdout, stderr }) => {
        throw new Error(stdout + stderr);
      },
    );
    return await readFile(output, 'utf8');
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** The compiler's messages for each snippet, as a file of the web app. */
function compile(snippets: string[]): string[] {
  const prelude = `import { execute } from './api/client';
    import { EmployeesDocument } from './generated/graphql';
    const { data } = await execute('', EmployeesDocument, { withSalary: true });
    export const employee = data.employees.items[0]!;\n`;
  const files = new Map(
    snippets.map((snippet, index) => [join(ROOT, `web/snippet-${index}.ts`), prelude + snippet]),
  );
  const system = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => undefined };
  const { options } = ts.getParsedCommandLineOfConfigFile(join(ROOT, 'web/tsconfig.json'), {}, system);
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => files.get(file) ?? ts.sys.readFile(file);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()].map((file) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(file))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))
      .join(' '),
  );
}

test('the committed client is what the generator writes (if not, run `npm run codegen`)', async () => {
  expect(readFileSync(join(ROOT, GENERATED), 'utf8')).toBe(await generate());
});

test('every scalar that any Querylane schema can have is given a type', async () => {
  const names = Object.values(SCALARS).map(({ name }) => name);
  const custom = names.filter((name) => !['String', 'Boolean', 'Int', 'Float'].includes(name));
  const generated = await generate({
    schema: `${custom.map((name) => `scalar ${name}`).join('\n')} type Query { ${custom.map((name) => `a${name}: ${name}!`).join(' ')} }`,
    documents: `query All { ${custom.map((name) => `a${name}`).join(' ')} }`,
  });
  for (const name of custom)
    expect(generated).toContain(`a${name}: ${name === 'JSON' ? 'unknown' : 'string'}`);
});

test('a document with a field that the schema lacks is refused', async () => {
  const documents = 'query Wrong { employees { items { surnme } } }';
  await expect(generate({ documents })).rejects.toThrow('Cannot query field "surnme" on type "Employee"');
});

test('a wrong field, filter or type fails to compile', () => {
  const cases: [snippet: string, message: RegExp][] = [
    ['export const pay: string | null | undefined = employee.salary;', /^$/],
    ['employee.surnme;', /Property 'surnme' does not exist/],
    ['employee.company.version;', /Property 'version' does not exist/],
    ['export const day: Date | null = employee.hiredOn;', /'string' is not assignable to type 'Date'/],
    [
      `execute('', EmployeesDocument, { withSalary: true, filter: { surnme: {} } });`,
      /'surnme' does not exist/,
    ],
    [
      `execute('', EmployeesDocument, { withSalary: true, filter: { id: { eq: '1' } } });`,
      /not assignable to type 'number'/,
    ],
    [`execute('', EmployeesDocument, {});`, /'withSalary' is missing/],
  ];
  expect(compile(cases.map(([snippet]) => snippet))).toEqual(
    cases.map(([, message]) => expect.stringMatching(message)),
  );
});

test('the generated client reads, writes and reports errors against a live server', async () => {
  const { url, close } = await startServer();
  const endpoint = `${url}/graphql`;
  try {
    const login = await execute(endpoint, LoginDocument, { username: 'admin', password: DEMO_PASSWORD });
    const headers = bearer(login.data.login.token);
    const filter = { surname: { startsWith: 'Mc' }, salary: { gt: '0' }, hiredOn: { ge: '2000-01-01' } };
    const { data } = await execute(
      endpoint,
      EmployeesDocument,
      { filter, top: 2, withSalary: true },
      { headers },
    );
    const employee = {
      surname: expect.stringMatching(/^Mc/),
      salary: expect.stringMatching(/^\d+\.\d\d$/),
      hiredOn: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
    };
    expect(data.employees.items).toMatchObject([employee, employee]);

    const create = (name: string) => execute(endpoint, CreateCompanyDocument, { name }, { headers });
    expect((await create('Typed')).data).toEqual({ createCompany: { id: 11 } });
    await expect(create(' ')).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      issues: [{ path: ['input', 'name'] }],
    });
  } finally {
    await close();
  }
});
