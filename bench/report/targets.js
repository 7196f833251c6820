// Each target beside what was measured. A target is left out if the run lacks the figures for it.

const LISTS = ['list', 'nested'];
const ONE_ROW_WRITES = ['insert', 'update', 'delete'];

/** Rows of `{ measure, target, measured, met }` for one database. */
function targetsOf({ throughput = {}, growth, start }, { servers, workloads }) {
  const named = (wanted) => servers.filter(({ name }) => name === wanted);
  const peers = servers.filter(({ role }) => role === 'peer');
  const reads = workloads.filter(({ writes }) => !writes).map(({ name }) => name);

  const compare = (ours, names, rivals, least, { share = false, against } = {}) =>
    workloads
      .filter(({ name }) => names.includes(name))
      .flatMap(({ name, title }) => {
        const cellOf = (server) => throughput[server]?.workloads[name];
        const entered = rivals.filter((rival) => cellOf(rival.name) && !cellOf(rival.name).unsupported);
        if (!cellOf(ours) || entered.length === 0) return [];
        const [best] = entered.toSorted((a, b) => cellOf(b.name).perSecond - cellOf(a.name).perSecond);
        const show = (ratio) =>
          share ? `${Math.floor(ratio * 100)}%` : `${(Math.floor(ratio * 100) / 100).toFixed(2)}×`;
        const row = {
          measure: `${title}, ${against ?? `against the fastest peer (${best.title})`}`,
          target: `≥ ${show(least + 1e-9)}`,
        };
        // The one whose result is invalid might have been the fastest.
        if ([ours, ...entered.map((rival) => rival.name)].some((server) => cellOf(server).problem))
          return [row];
        const ratio = cellOf(ours).perSecond / cellOf(best.name).perSecond;
        return [{ ...row, measured: show(ratio), met: ratio >= least }];
      });

  const ofLimit = { share: true, against: 'as a share of the limit' };
  const megabytes = servers
    .filter(({ role, name }) => role === 'querylane' && throughput[name]?.megabytes)
    .map(({ name }) => throughput[name].megabytes);

  return [
    ...compare('querylane', ['one'], peers, 1.5),
    ...compare('querylane', LISTS, peers, 2.5),
    ...compare('querylane-odata', reads, named('cap'), 4, { against: 'OData against CAP' }),
    ...compare('querylane', ['one'], named('bare'), 0.45, ofLimit),
    ...compare('querylane', LISTS, named('bare'), 0.7, ofLimit),
    ...compare('querylane', ONE_ROW_WRITES, peers, 1.5),
    ...compare('querylane', ['bulk'], peers, 3),
    ...compare('querylane', ['hook'], named('conventional'), 1, {
      against: 'against the conventional server',
    }),
    ...(growth?.pages ?? []).map(growthTarget),
    ...(megabytes.length > 0
      ? [under('Peak resident memory under load', Math.max(...megabytes), 200, 'MB', 0)]
      : []),
    ...(start?.querylane ? [under('Start to first answer', start.querylane.seconds, 1.5, 's', 2)] : []),
  ];
}

function growthTarget({ title, small, large }) {
  const row = { measure: `${title}, time on ten times the rows`, target: '≤ 1.30×' };
  if (small.problem || large.problem) return row;
  const ratio = large.p50 / small.p50;
  return { ...row, measured: `${(Math.ceil(ratio * 100) / 100).toFixed(2)}×`, met: ratio <= 1.3 };
}

function under(measure, value, most, unit, digits) {
  return {
    measure,
    target: `< ${most} ${unit}`,
    measured: `${value.toFixed(digits)} ${unit}`,
    met: value < most,
  };
}

module.exports = { targetsOf };
