// Installs the package in a project outside the checkout, from `npm pack` and then from a git URL, and uses it there.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const ts = require('typescript');

const root = path.join(__dirname, '..');
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'querylane-package-')));
const project = path.join(scratch, 'project');
const installed = path.join(project, 'node_modules', 'querylane');
const QUIET = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];

function run(cwd, command, ...args) {
  console.error(`[${Math.round(process.uptime())} s] ${command} ${args.join(' ')}`);
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

/** Compiling SQLite takes minutes, so the checkout's binary is used if it is of the same version. */
function provideSqlite() {
  const [ours, theirs] = [root, project].map((base) => path.join(base, 'node_modules', 'better-sqlite3'));
  const versionAt = (folder) => require(path.join(folder, 'package.json')).version;
  const binary = 'build/Release/better_sqlite3.node';
  if (versionAt(ours) === versionAt(theirs)) fs.cpSync(path.join(ours, binary), path.join(theirs, binary));
  else run(project, 'npm', 'rebuild', 'better-sqlite3');
}

function installTarball() {
  const tarball = run(root, 'npm', 'pack', '--pack-destination', scratch, '--silent')
    .trim()
    .split('\n')
    .pop();
  fs.mkdirSync(project);
  fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
  run(project, 'npm', 'install', '--ignore-scripts', ...QUIET, path.join(scratch, tarball));
  provideSqlite();
}

/** Replaces the package, and keeps its dependencies. The repository holds the working tree as it is now. */
function installFromGit() {
  const repository = path.join(scratch, 'repository');
  const files = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((each) => each && fs.existsSync(path.join(root, each)))) {
    fs.cpSync(path.join(root, file), path.join(repository, file));
  }
  // npm installs a clone's dependencies in order to build it, and the build needs no compiled SQLite.
  fs.writeFileSync(path.join(repository, '.npmrc'), 'ignore-scripts=true\n');
  const git = (...args) =>
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--no-gpg-sign', '--message', 'Package');
  fs.rmSync(installed, { recursive: true });
  run(project, 'npm', 'install', ...QUIET, `git+${pathToFileURL(repository)}`);
}

/** Runs a server in the project while `use` is given a function that fetches a path's text from it. */
async function withServer([command, ...args], use) {
  // In a group of its own, since npx does not pass every signal on.
  const env = { ...process.env, PORT: '0', QUERYLANE_PORT: '0' };
  const child = spawn(command, args, {
    cwd: project,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  try {
    const url = await new Promise((resolve, reject) => {
      let output = '';
      child.stdout.on('data', (chunk) => {
        const found = /is ready at (\S+)\n/.exec((output += chunk));
        if (found) resolve(found[1]);
      });
      closed.then(() => reject(new Error(`${args.join(' ')} ended before it was ready.`)), reject);
    });
    await use(async (where, init) => {
      const response = await fetch(new URL(where, url), init);
      assert.equal(response.status, 200, where);
      return response.text();
    });
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGTERM');
    await closed;
  }
}

function checkDemo() {
  return withServer(['npx', '--no', 'querylane', 'demo'], async (get) => {
    const body = JSON.stringify({ query: '{ companies { totalCount } }' });
    const answer = await get('graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    assert.deepEqual(JSON.parse(answer), { data: { companies: { totalCount: 10 } } });
    assert.equal(await get('odata/Companies/$count'), '10');
    for (const page of ['graphql', 'app/']) {
      const html = await get(page, { headers: { accept: 'text/html' } });
      const [, script] = /<script[^>]* src="([^"]+)"/.exec(html);
      assert.ok(await get(script.startsWith('/') ? script : path.posix.join(page, script)), script);
    }
  });
}

/** Checks the consumers, the embed example and the package's own declarations, but not those of other packages. */
function compile(settings) {
  const sources = path.join(project, 'src');
  const { compilerOptions } = require('../examples/embed/tsconfig.json');
  const json = { ...compilerOptions, rootDir: 'src', declaration: true, skipLibCheck: false, ...settings };
  const { options } = ts.convertCompilerOptionsFromJson(json, project);
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => project };
  const program = ts.createProgram(ts.sys.readDirectory(sources, ['.mts', '.cts']), options, host);
  const problems = program
    .getSourceFiles()
    .filter(({ fileName }) =>
      [sources, installed].some((folder) => path.resolve(fileName).startsWith(folder)),
    )
    .flatMap((file) => ts.getPreEmitDiagnostics(program, file));
  assert.equal(ts.formatDiagnostics(problems, host), '');
  program.emit();
}

async function checkLibrary() {
  const filter = (file) => path.basename(file) !== 'dist';
  for (const folder of ['test/package', 'examples/embed']) {
    fs.cpSync(path.join(root, folder), path.join(project, 'src'), { recursive: true, filter });
  }
  compile({});
  compile({ module: 'preserve', moduleResolution: 'bundler', noEmit: true });
  run(project, 'node', 'dist/consumer.cjs');
  run(project, 'node', 'dist/consumer.mjs');
  await withServer(['node', 'dist/server.mjs'], async (get) => {
    assert.equal(await get('odata/Projects/$count', { headers: { authorization: 'Bearer ada-token' } }), '0');
  });
}

async function main() {
  for (const installPackage of [installTarball, installFromGit]) {
    installPackage();
    await checkDemo();
    await checkLibrary();
    for (const made of ['data', 'dist']) fs.rmSync(path.join(project, made), { recursive: true });
  }
  console.error(`The package works from a tarball and from a git URL (${Math.round(process.uptime())} s).`);
}

main()
  .catch((error) => {
    console.error(error);
    process.exitCode = 1;
  })
  .finally(() => fs.rmSync(scratch, { recursive: true, force: true }));
