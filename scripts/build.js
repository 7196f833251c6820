// Builds dist/. Each part is built only if its sources changed; `--force` builds all. Types are checked elsewhere.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const dist = path.join(root, 'dist');

/** A part for the browser needs one line here and a call of `bundleForBrowser`. `build` fills a scratch folder with the `outputs`, which then replace those in dist/. */
const PARTS = {
  server: { sources: ['src', 'seeds', 'tsconfig.json'], outputs: ['src', 'seeds'], build: buildServer },
  playground: { sources: ['playground'], outputs: ['playground'], build: buildPlayground },
  web: { sources: ['web'], outputs: ['web'], build: buildWebApp },
};

/** They take far longer than all the rest, and only a package needs them. */
const DECLARATIONS = { sources: ['src', 'tsconfig.json'], outputs: ['types'], build: buildDeclarations };

function filesIn(source, base = root) {
  const full = path.join(base, source);
  if (!fs.existsSync(full)) return [];
  if (!fs.statSync(full).isDirectory()) return [source];
  return fs
    .readdirSync(full)
    .sort()
    .flatMap((name) => filesIn(path.join(source, name), base));
}

function write(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content, { mode: content.startsWith('#!') ? 0o755 : 0o644 });
}

/** What tsc would emit, without the time that it takes to load every dependency's types. */
function buildServer(out) {
  const ts = require('typescript');
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options: compilerOptions, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  for (const file of fileNames) {
    const name = path.relative(root, file).replace(/\.ts$/, '');
    // On its own, a file is known to be CommonJS only by this extension.
    const settings = {
      compilerOptions,
      fileName: `${name}.cts`,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    };
    write(
      path.join(out, `${name}.js`),
      ts.transpileModule(fs.readFileSync(file, 'utf8'), settings).outputText,
    );
  }
}

function buildDeclarations(out) {
  const flags = [
    '--emitDeclarationOnly',
    '--noCheck',
    '--stripInternal',
    '--outDir',
    path.join(out, 'types'),
  ];
  const tsc = require.resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: ['ignore', 2, 2] });
}

function buildPlayground(out) {
  return bundleForBrowser(['playground/main.tsx', 'playground/home.css'], path.join(out, 'playground'));
}

function buildWebApp(out) {
  return bundleForBrowser(['web/main.tsx', 'web/index.html', 'web/icon.svg'], path.join(out, 'web'), {
    format: 'esm',
    splitting: true,
    loader: { '.html': 'copy', '.svg': 'copy' },
  });
}

async function bundleForBrowser(entryPoints, outdir, options = {}) {
  await require('esbuild').build({
    absWorkingDir: root,
    entryPoints,
    outdir,
    bundle: true,
    minify: true,
    target: 'es2022',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    logLevel: 'error',
    ...options,
  });
}

function fingerprint(sources) {
  const hash = createHash('sha256');
  for (const file of [...sources, 'scripts/build.js', 'package-lock.json'].flatMap((each) => filesIn(each))) {
    hash.update(`${file}\0`).update(fs.readFileSync(path.join(root, file)));
  }
  return hash.digest('hex');
}

/** File by file, so that a server starting from dist/ meanwhile never finds one missing or half written. */
function install(scratch, output) {
  const built = new Set(filesIn(output, scratch));
  for (const file of built) {
    fs.mkdirSync(path.dirname(path.join(dist, file)), { recursive: true });
    fs.renameSync(path.join(scratch, file), path.join(dist, file));
  }
  for (const file of filesIn(output, dist))
    if (!built.has(file)) fs.rmSync(path.join(dist, file), { force: true });
}

async function buildPart(name, { sources, outputs, build }, force) {
  const stamp = path.join(dist, `.${name}.stamp`);
  const current = fingerprint(sources);
  const isThere = [stamp, ...outputs.map((output) => path.join(dist, output))].every(fs.existsSync);
  if (!force && isThere && fs.readFileSync(stamp, 'utf8') === current) return;
  console.error(`Building the ${name}…`);
  fs.mkdirSync(dist, { recursive: true });
  const scratch = fs.mkdtempSync(path.join(dist, '.building-'));
  try {
    await build(scratch);
    for (const output of outputs) install(scratch, output);
    write(stamp, current);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

async function build({ force = false, declarations = false } = {}) {
  for (const [name, part] of Object.entries(PARTS)) await buildPart(name, part, force);
  if (declarations) await buildPart('declarations', DECLARATIONS, force);
}

module.exports = { build };

if (require.main === module) {
  const flag = { type: 'boolean' };
  const { values } = require('node:util').parseArgs({ options: { force: flag, declarations: flag } });
  build(values).catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
