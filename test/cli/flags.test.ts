import { Command } from 'commander';
import { addServerFlags, addSourceFlags, applyEnvironment } from '../../src/cli/flags';
import { exposureOf } from '../../src/cli/run-server';
import { kindOf } from '../../src/cli/source';

function parse(line: string, environment = {}) {
  const command = addServerFlags(addSourceFlags(new Command()), 'info')
    .exitOverride()
    .configureOutput({ writeErr: () => undefined })
    .parse(line.split(' ').filter(Boolean), { from: 'user' });
  applyEnvironment(command, environment);
  return command.opts();
}

test('a flag beats its variable, which beats the default', () => {
  expect(parse('').port).toBe(4000);
  expect(parse('', { QUERYLANE_PORT: '5000' }).port).toBe(5000);
  expect(parse('--port 6000', { QUERYLANE_PORT: '5000' }).port).toBe(6000);
  expect(parse('', { QUERYLANE_HOST: '' }).host).toBe('127.0.0.1');
});

test('a variable can say no', () => {
  const environment = {
    QUERYLANE_WRITE: 'false',
    QUERYLANE_PLAYGROUND: '0',
    QUERYLANE_EXPLAIN: 'false',
    QUERYLANE_METRICS: 'true',
  };
  expect(parse('', environment)).toMatchObject({
    write: false,
    playground: false,
    explain: false,
    metrics: true,
  });
  expect(() => parse('', { QUERYLANE_WRITE: 'nope' })).toThrow(
    'QUERYLANE_WRITE is invalid. It must be true or false.',
  );
});

test('a flag that is not given leaves the choice to a configuration file', () => {
  const { playground, compression, explain, preparedStatements } = parse('');
  expect([playground, compression, explain, preparedStatements]).toEqual(Array(4).fill(undefined));
  expect(parse('--no-prepared-statements').preparedStatements).toBe(false);
});

test('lists and limits take commas, and add up when repeated', () => {
  expect(parse('--include a,b --include c --limit maxTop=5,depth=3 --limit cost=9')).toMatchObject({
    include: ['a', 'b', 'c'],
    limit: { maxTop: 5, depth: 3, cost: 9 },
  });
  expect(parse('', { QUERYLANE_LIMIT: 'maxTop=5, depth=3' }).limit).toEqual({ maxTop: 5, depth: 3 });
});

test.each([
  ['--port 65536', 'from 0 to 65535'],
  ['--port 80x', 'whole number'],
  ['--host=', 'must not be empty'],
  ['--limit maxTop', 'maxTop=500'],
  ['--log-level loud', 'info, warn'],
])('%s is refused', (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

test.each([
  ['', 'Say what to serve'],
  ['--config a.js --db b', 'opens its own database'],
  ['--apps --db b --write', '--write is for an existing database'],
])('serve %s is refused', (line, message) => {
  expect(() => kindOf(parse(line))).toThrow(message);
});

test.each([
  ['--host localhost --public-url http://localhost:8080', undefined],
  ['--host ::1', undefined],
  ['--host 0.0.0.0', '--host 0.0.0.0'],
  ['--host 127.0.0.1.example', '--host 127.0.0.1.example'],
  ['--public-url https://example.com', '--public-url'],
  ['--allowed-host *', '--allowed-host'],
  ['--trusted-proxy 127.0.0.1', '--trusted-proxy'],
])('with %s, what lets others in is %s', (line, exposure) => {
  expect(exposureOf(parse(line))).toBe(exposure);
});
