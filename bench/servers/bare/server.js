// The least that a Node.js server can do: /list/120 runs the statement `list` with the value 120.
const http = require('node:http');
const { HOST, isPostgres, port } = require('../settings');
const { callerOf } = require('../tokens');

const run = require(isPostgres ? './postgres' : './sqlite');

function send(response, status, body) {
  response.writeHead(status, {
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(body),
  });
  response.end(body);
}

function answer(response, name, values) {
  run(name, values, (error, json) => send(response, error ? 500 : 200, error?.message ?? json ?? 'null'));
}

function insert(request, response) {
  if (!callerOf(request)?.isStaff) return send(response, 403, 'null');
  let body = '';
  request.setEncoding('utf8').on('data', (chunk) => (body += chunk));
  request.on('end', () => {
    const { city, country, zipCode } = JSON.parse(body);
    answer(response, 'insert', [city, country, zipCode]);
  });
}

function read(request, response) {
  const [, name, ...parts] = request.url.split('/');
  const values = parts.map(name === 'any' ? decodeURIComponent : Number);
  if (name === 'rule') values.push(callerOf(request).id);
  answer(response, name, values);
}

http
  .createServer((request, response) => (request.method === 'POST' ? insert : read)(request, response))
  .listen(port, HOST);
