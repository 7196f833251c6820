// Preloaded into a server under test. On SIGUSR2 it collects garbage and prints what is still held.
require('node:v8').setFlagsFromString('--expose-gc');
const collect = require('node:vm').runInNewContext('gc');

process.on('SIGUSR2', () => {
  collect();
  // Native objects are freed by callbacks that run after a collection.
  setImmediate(() => {
    collect();
    const { heapUsed, external, rss } = process.memoryUsage();
    const sockets = process.getActiveResourcesInfo().filter((kind) => kind === 'TCPSocketWrap').length;
    console.log(JSON.stringify({ heap: heapUsed + external, rss, sockets }));
  });
});
