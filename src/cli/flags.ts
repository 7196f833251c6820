import { InvalidArgumentError, Option, type Command } from 'commander';
import { ConfigurationError } from '../errors';
import type { Limits } from '../limits';

/** Which API to serve or print. */
export interface SourceFlags {
  readonly db?: string;
  readonly apps?: boolean;
  readonly config?: string;
  readonly write?: boolean;
  readonly include?: string[];
  readonly exclude?: string[];
  readonly poolSize?: number;
  readonly limit?: Partial<Limits>;
}

/** How to serve it. */
export interface ServerFlags extends SourceFlags {
  readonly port: number;
  readonly host: string;
  readonly token?: string;
  readonly public?: boolean;
  readonly explain?: boolean;
  readonly playground?: boolean;
  readonly compression?: boolean;
  readonly preparedStatements?: boolean;
  readonly metrics?: boolean;
  readonly cors?: string[];
  readonly publicUrl?: string;
  readonly trustedProxy?: string[];
  readonly allowedHost?: string[];
  readonly readReplica?: string[];
  readonly logLevel: string;
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `from ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

/** A flag that may be repeated, or given several values with commas between them. */
export function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

/** An empty value, as an unset shell variable gives, must not pass for none: an empty host is every address. */
export function nonEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

function limits(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const pairs = list(text).map((pair) => {
    const [, name, value] = /^(\w+)=(.*)$/.exec(pair) ?? [];
    if (name === undefined || value === undefined)
      throw new InvalidArgumentError('It has the form maxTop=500.');
    return [name, wholeNumber(1)(value)] as const;
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

export function databaseOption(): Option {
  return new Option('--db <database>', 'a SQLite path or a postgres:// URL').argParser(nonEmpty);
}

export function addSourceFlags(command: Command): Command {
  return command
    .optionsGroup('What to serve:')
    .addOption(databaseOption())
    .option('--apps', 'the bundled apps, on --db')
    .option(
      '--config <file>',
      "a JavaScript module whose default export is createDataApi's options",
      nonEmpty,
    )
    .optionsGroup('With --db alone, which serves an existing database as it is:')
    .option('--write', 'allow writes')
    .option('--include <tables>', 'only these tables and views; * matches any text', list)
    .option('--exclude <tables>', 'all but these', list);
}

export function addServerFlags(command: Command, logLevel: string): Command {
  const levels = new Option('--log-level <level>', 'info logs each request').choices([
    'info',
    'warn',
    'error',
    'silent',
  ]);
  return command
    .optionsGroup('Server:')
    .option('--port <number>', 'the port; 0 picks a free one', wholeNumber(0, 65_535), 4000)
    .option('--host <address>', 'the address to listen on', nonEmpty, '127.0.0.1')
    .option('--explain', 'show the SQL of a read to callers who ask for it')
    .option('--no-explain', 'never show it')
    .option('--limit <name=value>', 'change a limit, such as maxTop=500', limits)
    .option('--cors <origins>', 'the origins whose pages may call the API', list)
    .option('--public-url <url>', 'where clients reach the server, for links')
    .option(
      '--trusted-proxy <addresses>',
      'believe the X-Forwarded-* headers of these addresses or ranges',
      list,
    )
    .option('--allowed-host <names>', 'host names to answer to besides localhost', list)
    .option('--metrics', 'serve Prometheus metrics at /metrics')
    .option('--no-playground', 'serve no playground and no home page')
    .option('--no-compression', 'leave compression to a proxy')
    .addOption(levels.default(logLevel))
    .optionsGroup('Database:')
    .option('--read-replica <urls>', 'PostgreSQL replicas to send reads to', list)
    .option(
      '--pool-size <number>',
      'connections in each PostgreSQL pool, or threads for slow SQLite reads',
      wholeNumber(1, 10_000),
    )
    .option('--no-prepared-statements', 'for PgBouncer in transaction mode');
}

function variableOf(option: Option): string {
  return `QUERYLANE_${option.name().replace(/^no-/, '').replaceAll('-', '_').toUpperCase()}`;
}

function truth(text: string): boolean {
  if (/^(true|1|false|0)$/i.test(text)) return /^(true|1)$/i.test(text);
  throw new InvalidArgumentError('It must be true or false.');
}

/** Fills in the flags that were not given. Commander's own reading takes QUERYLANE_PUBLIC=false for true. */
export function applyEnvironment(command: Command, environment: NodeJS.ProcessEnv): void {
  for (const option of command.options) {
    const name = option.attributeName();
    if (command.getOptionValueSource(name) === 'cli') continue;
    // Commander makes `--no-x` default to true, which would replace what a configuration file says.
    if (option.negate && command.getOptionValueSource(name) === 'default')
      command.setOptionValue(name, undefined);
    const variable = variableOf(option);
    const text = environment[variable];
    if (!text) continue;
    try {
      const value = option.required ? (option.parseArg?.<unknown>(text, undefined) ?? text) : truth(text);
      command.setOptionValueWithSource(name, value, 'env');
    } catch (error) {
      throw new ConfigurationError(`${variable} is invalid. ${(error as Error).message}`);
    }
  }
}

export function required(value: string | undefined, flag: string): string {
  if (value === undefined)
    throw new ConfigurationError(`Give ${flag}, or set ${variableOf(new Option(flag))}.`);
  return value;
}
