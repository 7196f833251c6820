// `npm start`: installs and builds what is missing or stale, then runs `querylane demo` in this same process.
const { build } = require('./build');
const { install } = require('./install');

install();
build().then(
  () => {
    process.argv.splice(2, 0, 'demo');
    require('../dist/src/cli/main');
  },
  (error) => {
    console.error(error.message);
    process.exitCode = 1;
  },
);
