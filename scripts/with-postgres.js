// Runs a command with TEST_DATABASE_URL set: as it already is, or else to a cluster that lasts as long as the command.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { signals } = require('node:os').constants;
const { startCluster } = require('./postgres-cluster');

async function main([command, ...args]) {
  if (!command) throw new Error('Usage: node scripts/with-postgres.js COMMAND [ARGUMENT...]');
  let child;
  let interruption;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      interruption = signal;
      child?.kill(signal);
    });
  }
  const cluster = process.env.TEST_DATABASE_URL ? undefined : await startCluster();
  try {
    if (interruption) return 128 + signals[interruption];
    const env = cluster ? { ...process.env, TEST_DATABASE_URL: cluster.url } : process.env;
    child = spawn(command, args, { env, stdio: 'inherit' });
    const [code, signal] = await once(child, 'exit');
    return code ?? 128 + signals[signal];
  } finally {
    await cluster?.remove();
  }
}

main(process.argv.slice(2)).then(
  (code) => {
    process.exitCode = code;
  },
  (error) => {
    console.error(error.message);
    process.exitCode = 1;
  },
);
