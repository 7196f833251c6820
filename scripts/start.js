// `npm start`: installs and builds what is missing or stale, then runs `querylane demo` in this same process.
const { build } = require('./build');
const { install } = require('./install');

/** npm passes a signal only to the shell that it starts, which may end without passing it on. */
function stopWithParent() {
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    if (process.listenerCount('SIGTERM') === 0) process.exit(1);
    process.emit('SIGTERM');
  }, 200).unref();
}

if (process.env.npm_lifecycle_event === 'start') stopWithParent();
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
