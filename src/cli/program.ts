/* eslint-disable @typescript-eslint/no-require-imports -- each command loads only what it needs, and help nothing */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import {
  addServerFlags,
  addSourceFlags,
  applyEnvironment,
  databaseOption,
  list,
  nonEmpty,
  wholeNumber,
} from './flags';

interface Commands {
  './demo': typeof import('./demo');
  './serve': typeof import('./serve');
  './schema': typeof import('./schema');
  './apps': typeof import('./apps');
  './backup': typeof import('./backup');
  './user': typeof import('./user');
}

function load<Name extends keyof Commands>(name: Name): Commands[Name] {
  return require(name) as Commands[Name];
}

type FlagsOf<Run> = Run extends (flags: infer Flags, ...rest: never[]) => unknown ? Flags : never;

const VARIABLES = `
Each flag has a variable: --public-url is QUERYLANE_PUBLIC_URL, and --no-playground is
QUERYLANE_PLAYGROUND=false. A list takes commas, or the flag again.`;

function version(): string {
  const file = ['../..', '../../..'].map((up) => join(__dirname, up, 'package.json')).find(existsSync) ?? '';
  return (JSON.parse(readFileSync(file, 'utf8')) as { version: string }).version;
}

function addServers(program: Command): void {
  const demo = program
    .command('demo')
    .description('run the bundled apps with sample data')
    .addOption(databaseOption().default('data/demo.sqlite'))
    .option('--scale <number>', 'multiply the sample data; 500 gives 100,000 employees', wholeNumber(1), 1);
  addServerFlags(demo, 'warn').action((flags: FlagsOf<Commands['./demo']['demo']>) =>
    load('./demo').demo(flags),
  );

  const serve = addSourceFlags(program.command('serve'))
    .description('serve an existing database, your own entities, or the bundled apps')
    .option('--token <secret>', 'ask every caller for this Bearer token or Basic password', nonEmpty)
    .option('--public', 'let anyone in, even beyond loopback');
  addServerFlags(serve, 'info').action((flags: FlagsOf<Commands['./serve']['serve']>) =>
    load('./serve').serve(flags),
  );
}

function addTools(program: Command): void {
  const schema = program
    .command('schema')
    .description("print an API's schema; by default, the bundled apps'")
    .addOption(
      new Option('--format <name>', 'GraphQL SDL or OData CSDL').choices(['sdl', 'csdl']).default('sdl'),
    );
  addSourceFlags(schema).action((flags: FlagsOf<Commands['./schema']['schema']>) =>
    load('./schema').schema(flags),
  );

  program
    .command('migrate')
    .description("bring the bundled apps' tables up to date")
    .addOption(databaseOption())
    .action((flags: { db?: string }) => load('./apps').migrateApps(flags));

  program
    .command('backup')
    .description('copy a SQLite database, even while it is in use')
    .argument('<file>', 'where to write the copy', nonEmpty)
    .addOption(databaseOption())
    .action((file: string, flags: { db?: string }) => {
      load('./backup').backup(flags, file);
    });

  program
    .command('user')
    .description("manage the bundled apps' accounts")
    .command('add')
    .description('add an account, with the password from QUERYLANE_PASSWORD, standard input or a prompt')
    .argument('<username>')
    .addOption(databaseOption())
    .option('--email <address>', "the user's email address")
    .option('--role <names>', 'admin, staff or member (default: member)', list)
    .action((username: string, flags: FlagsOf<Commands['./user']['addAccount']>) =>
      load('./user').addAccount(flags, username),
    );
}

export function createProgram(): Command {
  const program = new Command('querylane')
    .description('Typed GraphQL and OData v4 APIs for your entities or an existing database.')
    .version(version())
    .addHelpText('afterAll', VARIABLES)
    .configureOutput({
      outputError: (text, write) => {
        write(
          `querylane: ${text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' ')}\n`,
        );
      },
    })
    .hook('preAction', (_program, command) => {
      applyEnvironment(command, process.env);
      // Otherwise graphql-js checks every type against other copies of itself, which only a user's code can bring.
      if (command.getOptionValue('config') === undefined) process.env.NODE_ENV ??= 'production';
    });
  addServers(program);
  addTools(program);
  return program;
}
