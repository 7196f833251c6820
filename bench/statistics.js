function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The medians of a cell's runs. One failed request, even in the warm-up, leaves it without any. */
function summarise(warmUp, runs) {
  const problem = [warmUp, ...runs].find((run) => run.problem)?.problem;
  if (problem) return { problem, runs };
  const of = (figure) => median(runs.map((run) => run[figure]));
  return { perSecond: of('perSecond'), p50: of('p50'), p99: of('p99'), runs };
}

/** Warms each contender up, then times them in turn, each round starting with the next one. */
async function alternate(contenders, { rounds, seconds, warmUp }, run) {
  const runs = new Map();
  for (const contender of contenders) runs.set(contender, [await run(contender, warmUp)]);
  for (let round = 0; round < rounds; round++) {
    for (const index of contenders.keys()) {
      const contender = contenders[(index + round) % contenders.length];
      runs.get(contender).push(await run(contender, seconds));
    }
  }
  return [...runs.values()].map(([first, ...timed]) => summarise(first, timed));
}

module.exports = { alternate, median };
