// The least that a Node.js server can do: /list/120 runs the statement `list` with the value 120.
const http = require('node:http');
const { capitaliseCountry, isHooked } = require('../hook');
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

/** The values of each write's statement. Lists go to the database as JSON. */
const WRITES = {
  insert: (address) => {
    if (isHooked) capitaliseCountry(address);
    return [address.city, address.country, address.zipCode];
  },
  update: ({ id, title }, caller) => [title, id, caller.id],
  delete: ({ id }) => [id],
  parent: ({ name, employees }) => [name, JSON.stringify(employees)],
  bulk: ({ addresses }) => [JSON.stringify(addresses)],
};

function write(request, response) {
  const name = request.url.slice(1);
  const caller = callerOf(request);
  if (!(name === 'update' ? caller : caller?.isStaff)) return send(response, 403, 'null');
  let body = '';
  request.setEncoding('utf8').on('data', (chunk) => (body += chunk));
  request.on('end', () => answer(response, name, WRITES[name](JSON.parse(body), caller)));
}

function read(request, response) {
  const [, name, ...parts] = request.url.split('/');
  const values = parts.map(name === 'any' ? decodeURIComponent : Number);
  if (name === 'rule') values.push(callerOf(request).id);
  answer(response, name, values);
}

http
  .createServer((request, response) => (request.method === 'POST' ? write : read)(request, response))
  .listen(port, HOST);
