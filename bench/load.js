// Load from wrk.
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { track } = require('./cleanup');

const PATIENCE_SECONDS = 30;

function wrkVersion() {
  const { error, stdout } = spawnSync('wrk', ['--version'], { encoding: 'utf8' });
  if (error)
    throw new Error('The benchmark needs wrk on the PATH: apt-get install wrk, or brew install wrk.');
  return stdout.split(' ')[1];
}

/** Requests to send to a server, again and again. A run's latencies are in milliseconds, and it has a `problem` if any request failed. */
class Load {
  #home = fs.mkdtempSync(path.join(os.tmpdir(), 'querylane-load-'));
  #file = path.join(this.#home, 'requests');
  #origin;
  #sent = 0;

  close = track(() => fs.rmSync(this.#home, { recursive: true, force: true }));

  constructor(origin, requests) {
    this.#origin = origin;
    const { host } = new URL(origin);
    fs.writeFileSync(this.#file, requests.map((request) => `${rawRequest(host, request)}\0`).join(''));
  }

  /** Goes on from where the last run stopped, and abandons the requests that are under way at its end. */
  async run(seconds, connections) {
    // wrk counts in whole seconds, but reports the true duration when it is interrupted.
    const run = await this.#wrk(connections, Math.ceil(seconds) + 1, [this.#sent], 'ready', seconds);
    this.#sent += run.requests;
    return run;
  }

  /** Sends from the first request on, for so long or so many, and lasts until each has been answered. */
  runToTheEnd(seconds, connections, most) {
    return this.#wrk(connections, Math.ceil(seconds) + PATIENCE_SECONDS, [0, seconds, most], 'answered', 0);
  }

  /** Interrupts wrk `delay` seconds after its script has printed the `cue`. */
  async #wrk(connections, longest, args, cue, delay) {
    const flags = ['-t1', `-c${connections}`, `-d${longest}s`, '--timeout', `${PATIENCE_SECONDS}s`];
    const script = [
      '-s',
      path.join(__dirname, 'load.lua'),
      this.#origin,
      '--',
      this.#file,
      ...args.map(String),
    ];
    const wrk = spawn('wrk', [...flags, ...script]);
    const stop = track(() => wrk.kill('SIGINT'));
    let output = '';
    let timer;
    for (const stream of [wrk.stdout, wrk.stderr]) stream.on('data', (chunk) => (output += chunk));
    wrk.stderr.on('data', () => {
      if (output.includes(`${cue}\n`)) timer ??= setTimeout(stop, delay * 1000);
    });
    await once(wrk, 'close');
    clearTimeout(timer);
    await stop();
    return readResult(output);
  }
}

function rawRequest(host, { method, path: target, headers, body = '' }) {
  const all = { host, ...headers, ...(body && { 'content-length': Buffer.byteLength(body) }) };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${method} ${target} HTTP/1.1\r\n${lines.join('')}\r\n${body}`;
}

function readResult(output) {
  const [, json, firstFailure] = /\nRESULT (.*)\n([^]*)/.exec(output) ?? [];
  if (!json) return { requests: 0, problem: `wrk failed: ${output.trim()}` };
  const { requests, microseconds, p50, p99, failures, socketErrors } = JSON.parse(json);
  const problem = [
    failures > 0 && `${failures} of ${requests} requests failed, the first with ${firstFailure}`,
    socketErrors > 0 && `${socketErrors} socket errors`,
    requests === 0 && 'no request was answered',
  ].find(Boolean);
  return { requests, perSecond: (requests * 1e6) / microseconds, p50: p50 / 1000, p99: p99 / 1000, problem };
}

module.exports = { Load, wrkVersion };
