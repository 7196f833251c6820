// Servers, clusters and scratch files are removed however the run ends.
const pending = new Set();

/** Returns a function that runs `release` once. If nobody calls it, `releaseAll` does. */
function track(release) {
  let released;
  const once = () => (released ??= Promise.resolve(release()).finally(() => pending.delete(once)));
  pending.add(once);
  return once;
}

async function releaseAll() {
  for (const release of [...pending].reverse())
    await release().catch((error) => console.error(error.message));
}

module.exports = { releaseAll, track };
