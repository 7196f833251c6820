// Seconds from starting a process to its first answer, on a seeded database.
const { RunningServer } = require('../running-server');
const { median } = require('../statistics');

async function measureStart(database, { servers, rounds }) {
  const results = {};
  for (const server of servers.filter(({ databases }) => databases.includes(database.engine.name))) {
    // Only Querylane's time is held to a target.
    const runs = [];
    while (runs.length < (server.role === 'querylane' ? rounds : 1)) {
      const running = await RunningServer.start(server, database);
      runs.push(running.startSeconds);
      await running.stop();
    }
    results[server.name] = { seconds: median(runs), runs };
  }
  return results;
}

module.exports = { measureStart };
