// npm runs `prepare`, and not `prepack`, when it installs this package from a git URL. It also runs it after
// every install in a checkout, where nothing needs building yet: there the project that npm works on is this one.
const fs = require('node:fs');
const path = require('node:path');
const { build } = require('./build');

const root = path.join(__dirname, '..');
const project = process.env.npm_config_local_prefix ?? root;
const isCheckout = fs.existsSync(project) && fs.realpathSync(project) === root;

if (!isCheckout || process.env.npm_config_global === 'true') {
  build({ declarations: true }).catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
