const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');
const { freePort } = require('../scripts/postgres-cluster');
const { track } = require('./cleanup');
const { newNode } = require('./install');
const { HOST } = require('./servers/settings');
const { SECRET } = require('./servers/tokens');

const PATIENCE_MS = 60_000;

/** One of `SERVERS`, in a process of its own. */
class RunningServer {
  #child;
  #output = '';
  #tokens = {};

  stop = track(() => this.#end());

  /** Resolves once the server has answered the one-row workload. */
  static async start(server, database, profiles, { hooked = false } = {}) {
    const running = new RunningServer(server, database, await freePort(), profiles, hooked);
    await running.#firstAnswer();
    return running;
  }

  constructor(server, { location, engine }, port, profiles, hooked) {
    this.server = server;
    this.origin = `http://${HOST}:${port}`;
    const { args, cwd } = server.launch({ location, port, hooked });
    const profiling =
      profiles && server.role === 'querylane'
        ? [
            '--cpu-prof',
            `--cpu-prof-dir=${profiles}`,
            `--cpu-prof-name=${server.name}-${engine.name}-${port}.cpuprofile`,
          ]
        : [];
    this.startedAt = performance.now();
    // Nothing is inherited, so no variable can turn on logging or reporting.
    this.#child = spawn(nodeFor(server), [...profiling, ...args], {
      cwd,
      env: {
        NODE_ENV: 'production',
        BENCH_DATABASE: location,
        BENCH_PORT: port,
        BENCH_SECRET: SECRET,
        BENCH_HOOKED: hooked,
      },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream.on('data', (chunk) => (this.#output = (this.#output + chunk).slice(-4000)));
    }
  }

  async signIn(users) {
    for (const user of users) this.#tokens[user.username] = await this.server.signIn(this, user);
  }

  request(operation, variables, caller) {
    const request = operation.request(variables);
    const headers = {
      ...request.headers,
      ...(request.body && { 'content-type': 'application/json' }),
      ...(caller && { authorization: `Bearer ${this.#tokens[caller]}` }),
    };
    return { ...request, headers };
  }

  /** The answer in the shape that all servers share. Throws if the request fails. */
  async ask(operation, variables, caller) {
    const { path, ...init } = this.request(operation, variables, caller);
    const response = await fetch(this.origin + path, { ...init, signal: AbortSignal.timeout(PATIENCE_MS) });
    const text = await response.text();
    if (!response.ok || text.includes('"errors"'))
      throw new Error(`${response.status} ${text.slice(0, 600)}`);
    return response.status === 204 ? undefined : operation.answer(JSON.parse(text));
  }

  /** Resident megabytes: the most so far where the system records that, or else the present figure. */
  memory() {
    if (this.#hasExited()) return 0;
    const { pid } = this.#child;
    const kibibytes =
      process.platform === 'linux'
        ? /VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]
        : execFileSync('ps', ['-o', 'rss=', '-p', String(pid)]);
    return (Number(kibibytes) * 1024) / 1e6;
  }

  /** Starting and hashing passwords are no part of the memory under load. */
  forgetPeak() {
    if (process.platform === 'linux') fs.writeFileSync(`/proc/${this.#child.pid}/clear_refs`, '5');
  }

  async #firstAnswer() {
    const fail = (reason) => new Error(`${this.server.title} did not start: ${reason}\n${this.#output}`);
    while (!(await accepts(new URL(this.origin).port))) {
      if (this.#hasExited()) throw fail('it exited');
      if (performance.now() - this.startedAt > PATIENCE_MS) throw fail('it does not listen');
      await sleep(10);
    }
    try {
      await this.ask(this.server.workloads.one, { id: 1 });
    } catch (error) {
      // Stopping makes it write out its log.
      await this.stop();
      throw fail(error.message);
    }
    this.startSeconds = (performance.now() - this.startedAt) / 1000;
  }

  #hasExited() {
    return this.#child.exitCode !== null || this.#child.signalCode !== null;
  }

  async #end() {
    if (!this.#child || this.#hasExited()) return;
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), PATIENCE_MS);
    this.#child.kill();
    await once(this.#child, 'close');
    clearTimeout(timer);
  }
}

function nodeFor(server) {
  return server.needsNewNode ? newNode() : process.execPath;
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = net.connect(port, HOST, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', () => resolve(false));
  });
}

module.exports = { RunningServer, nodeFor };
