import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { ConfigurationError } from '../errors';

async function prompt(): Promise<string> {
  const unseen = new Writable({
    write(_chunk, _encoding, done) {
      done();
    },
  });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (question: string): Promise<string> => {
    process.stderr.write(question);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new ConfigurationError('No password was given.');
    return line.value;
  };
  try {
    const password = await ask('Password: ');
    if ((await ask('Again: ')) !== password) throw new ConfigurationError('The two passwords differ.');
    return password;
  } finally {
    terminal.close();
  }
}

/** Never from a flag, which other users of the machine and the shell's history would see. */
export async function readPassword(): Promise<string> {
  if (process.env.QUERYLANE_PASSWORD) return process.env.QUERYLANE_PASSWORD;
  return process.stdin.isTTY ? prompt() : (await text(process.stdin)).replace(/\r?\n$/, '');
}
