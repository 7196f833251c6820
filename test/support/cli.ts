import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { clientOf } from './server';

const MAIN = join(__dirname, '../../dist/src/cli/main.js');

interface Settings {
  readonly env?: Record<string, string>;
  readonly cwd?: string;
  /** Standard input. */
  readonly input?: string;
  /** A script to run in place of `querylane`. */
  readonly main?: string;
}

function launch(args: string[], { env, cwd, input, main = MAIN }: Settings) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('QUERYLANE_'));
  const child = spawn(process.execPath, [main, ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.end(input);
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  return { child, output, ended };
}

/** Runs the built `querylane` to its end. One that starts to serve is stopped, so that a test fails and does not hang. */
export function runCli(args: string[], settings: Settings = {}) {
  const { child, output, ended } = launch(args, settings);
  child.stdout.on('data', () => output.stdout.includes('is ready at') && child.kill());
  return ended;
}

/** Starts the built `querylane` on a free port, and gives a client once it is ready. */
export async function startCli(args: string[], settings: Settings = {}) {
  const { child, output, ended } = launch(args, {
    ...settings,
    env: { QUERYLANE_PORT: '0', ...settings.env },
  });
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', () => {
      const found = /is ready at (\S+)\/\n/.exec(output.stdout);
      if (found) resolve(found[1]);
    });
    void ended.then(({ stderr }) => reject(new Error(`querylane ${args.join(' ')} ended: ${stderr}`)));
  });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { ...clientOf(url), child, output, stop };
}
