const path = require('node:path');
const { ROOT } = require('../../paths');
const { HOST } = require('../settings');
const { graphql } = require('../protocols');

const LOGIN = graphql(
  'mutation ($username: String!) { login(username: $username, password: "demo-password") { token } }',
);

function launch({ location, port, hooked }) {
  const { bin } = require('../../../package.json');
  const flags = {
    host: HOST,
    port,
    'log-level': 'error',
    limit: 'requestsPerMinute=1000000000',
  };
  const given = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
  const source = hooked
    ? [`--config=${path.join(__dirname, 'hooked-apps.js')}`]
    : ['--apps', `--db=${location}`];
  return { args: [path.join(ROOT, bin.querylane), 'serve', ...source, ...given], cwd: ROOT };
}

async function signIn(running, { username }) {
  return (await running.ask(LOGIN, { username })).token;
}

module.exports = { launch, signIn };
