// Records the public surface in api/, from dist/. A test fails when a file there is out of date.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { bin, exports: entries } = require('../package.json');

const root = path.join(__dirname, '..');
const types = path.join(root, 'dist', 'types');

function loadDeclarations() {
  const files = Object.entries(entries)
    .filter(([, entry]) => entry.types)
    .map(([subpath, entry]) => [path.posix.join('querylane', subpath), path.join(root, entry.types)]);
  // Other packages' types are only named, so they need not be loaded.
  const own = ts.sys.readDirectory(types, ['.ts']);
  const program = ts.createProgram(own, {
    module: ts.ModuleKind.Node16,
    noResolve: true,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const exportsOf = (file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return { checker, modules: files.map(([name, file]) => ({ name, symbols: exportsOf(file) })) };
}

/** The top-level statements in this package that declare a symbol. */
function statementsOf(checker, symbol) {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return (target.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent));
}

/** Each entry point's exports, and then every declaration that they mention, exported or not. */
function typescriptApi() {
  const { checker, modules } = loadDeclarations();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const seen = new Set();
  const sections = modules.map(({ name, symbols }) => {
    const texts = [];
    const visit = (node) => {
      const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      if (symbol) add(symbol);
      ts.forEachChild(node, visit);
    };
    const add = (symbol) => {
      for (const statement of statementsOf(checker, symbol)) {
        if (seen.has(statement)) continue;
        seen.add(statement);
        const text = printer.printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile());
        texts.push(text.replace(/^(export )?(declare )?/, ''));
        visit(statement);
      }
    };
    symbols.forEach(add);
    const names = symbols.map(
      (symbol) =>
        `  ${symbol.declarations.some(ts.isTypeOnlyExportDeclaration) ? 'type ' : ''}${symbol.name}`,
    );
    return [`// ${name}\nexport {\n${names.sort().join(',\n')}\n}`, ...texts.sort()].join('\n\n');
  });
  return `${sections.join('\n\n')}\n`;
}

/** The exports that have no TSDoc. */
function undocumented() {
  const { checker, modules } = loadDeclarations();
  return modules
    .flatMap(({ symbols }) => symbols)
    .filter((symbol) => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return target.getDocumentationComment(checker).length === 0;
    })
    .map(({ name }) => name);
}

function commandLine(command = require('../dist/src/cli/program').createProgram(), parents = []) {
  const words = [...parents, command.name()];
  const operands = command.registeredArguments.map((each) =>
    each.required ? `<${each.name()}>` : `[${each.name()}]`,
  );
  const flags = command.options.map(({ flags, argChoices, defaultValue }) =>
    [`  ${flags}`, argChoices?.join('|'), defaultValue !== undefined && `(default ${defaultValue})`]
      .filter(Boolean)
      .join(' '),
  );
  const own = [[...words, ...operands].join(' '), ...flags.sort(), ''].join('\n');
  return [own, ...command.commands.map((each) => commandLine(each, words))].join('\n');
}

function csdl() {
  const command = [path.join(root, bin.querylane), 'schema', '--apps', '--format', 'csdl'];
  return execFileSync(process.execPath, command, { encoding: 'utf8' });
}

const SNAPSHOTS = { 'typescript.txt': typescriptApi, 'command-line.txt': commandLine, 'odata.xml': csdl };

module.exports = { SNAPSHOTS, undocumented };

if (require.main === module) {
  for (const [name, take] of Object.entries(SNAPSHOTS))
    fs.writeFileSync(path.join(root, 'api', name), take());
}
