import { join } from 'node:path';
import ts from 'typescript';

const ROOT = join(__dirname, '../..');

/**
 * Type-checks texts with the project's settings, as if they were files at these paths in the repository.
 * The result gives the errors in one of them.
 */
export function compile(
  files: Record<string, string>,
  overrides: ts.CompilerOptions = {},
): (path: string) => string[] {
  const texts = new Map(Object.entries(files).map(([path, text]) => [join(ROOT, path), text]));
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const options = { ...ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options, ...overrides };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => texts.get(file) ?? ts.sys.readFile(file);
  const program = ts.createProgram([...texts.keys()], options, host);
  return (path) => {
    const file = program.getSourceFile(join(ROOT, path));
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'),
    );
  };
}
