// Load from wrk.
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { track } = require('./cleanup');

function wrkVersion() {
  const { error, stdout } = spawnSync('wrk', ['--version'], { encoding: 'utf8' });
  if (error)
    throw new Error('The benchmark needs wrk on the PATH: apt-get install wrk, or brew install wrk.');
  return stdout.split(' ')[1];
}

/** Requests to send to a server, again and again. Each run goes on from where the last one stopped. */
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

  /** One run, with latencies in milliseconds. It has a `problem` if any request failed. */
  async run(seconds, connections) {
    const flags = ['-t1', `-c${connections}`, `-d${Math.ceil(seconds) + 1}s`, '--timeout', '30s'];
    const script = [
      '-s',
      path.join(__dirname, 'load.lua'),
      this.#origin,
      '--',
      this.#file,
      String(this.#sent),
    ];
    const wrk = spawn('wrk', [...flags, ...script]);
    const stop = track(() => wrk.kill('SIGINT'));
    let output = '';
    let timer;
    for (const stream of [wrk.stdout, wrk.stderr]) stream.on('data', (chunk) => (output += chunk));
    // wrk counts in whole seconds, but reports the true duration when it is interrupted.
    wrk.stderr.once('data', () => (timer = setTimeout(stop, seconds * 1000)));
    await once(wrk, 'close');
    clearTimeout(timer);
    await stop();
    const run = readResult(output);
    this.#sent += run.requests;
    return run;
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
