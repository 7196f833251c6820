// The results as Markdown, for docs/performance.md.
const { POOL_SIZE } = require('../servers/settings');
const { targetsOf } = require('./targets');

const whole = (value) => Math.round(value).toLocaleString('en-US');

/** Rounding would hide much of a low rate. */
const rate = (value) => (value < 100 ? value.toFixed(1) : whole(value));

/** The reads and the writes of a run, leaving out a kind that it lacks. */
function kindsOf(workloads) {
  return [
    { kind: 'Reads', workloads: workloads.filter(({ writes }) => !writes) },
    { kind: 'Writes', workloads: workloads.filter(({ writes }) => writes) },
  ].filter((each) => each.workloads.length > 0);
}

function renderMarkdown(results) {
  const blocks = [
    '# Performance',
    ...results.databases.flatMap((database) => databaseSection(database, results)),
    '## Targets',
    ...results.databases.flatMap((database) => targetSection(database, results)),
    ...methodSection(results),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

/** The first `texts` columns are text, and the others figures. */
function table(heads, rows, texts = 1) {
  const rule = heads.map((_, index) => (index < texts ? '---' : '--:'));
  return [heads, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function databaseSection({ title, throughput, start, growth }, { servers, workloads }) {
  const present = servers.filter(({ name }) => throughput?.[name] ?? start?.[name]);
  const footprint = present.map(({ name, title: server }) => [
    server,
    ...['megabytes', 'megabytesBefore'].map((figure) =>
      throughput?.[name][figure] ? whole(throughput[name][figure]) : '–',
    ),
    start?.[name].seconds.toFixed(2) ?? '–',
  ]);
  return [
    `## ${title}`,
    ...(throughput ? kindsOf(workloads).flatMap((kind) => throughputTables(throughput, present, kind)) : []),
    footprint.length > 0 &&
      table(
        [
          'Server',
          'Peak memory under load (MB)',
          'Peak while starting and signing in (MB)',
          'Start to first answer (s)',
        ],
        footprint,
      ),
    ...(growth ? growthTable(growth) : []),
  ];
}

function throughputTables(throughput, servers, { kind, workloads }) {
  const cellsOf = (server) => workloads.map(({ name }) => throughput[server.name].workloads[name]);
  const grid = (show) =>
    table(
      ['Server', ...workloads.map(({ title }) => title)],
      servers.map((server) => [
        server.title,
        ...cellsOf(server).map((cell) => (cell.unsupported ? '–' : cell.problem ? 'invalid' : show(cell))),
      ]),
    );
  const notes = servers.flatMap((server) =>
    cellsOf(server).flatMap(({ unsupported, problem }, index) => {
      const reason = unsupported ?? (problem && `invalid, since ${problem.replace(/\s+/g, ' ')}`);
      return reason ? [`- ${server.title}, ${workloads[index].title.toLowerCase()}: ${reason}.`] : [];
    }),
  );
  return [
    `${kind}, in requests a second, with half the range of the rounds:`,
    grid(({ perSecond, runs }) => {
      const rates = runs.map((run) => run.perSecond);
      const spread = (Math.max(...rates) - Math.min(...rates)) / 2 / perSecond;
      return runs.length > 1 ? `${rate(perSecond)} ±${whole(spread * 100)}%` : rate(perSecond);
    }),
    notes.join('\n'),
    'The 99th percentile of latency, in milliseconds:',
    grid(({ p99 }) => p99.toFixed(1)),
  ];
}

function growthTable({ rows, pages }) {
  const show = ({ problem, p50 }) => (problem ? 'invalid' : p50.toFixed(3));
  return [
    "Querylane's median time for a page of 20 employees, in milliseconds, on one connection:",
    table(
      ['Page', ...rows.map((count) => `${whole(count)} rows`)],
      pages.map(({ title, small, large }) => [title, show(small), show(large)]),
    ),
  ];
}

function targetSection(database, results) {
  const rows = targetsOf(database, results).map(({ measure, target, measured, met }) =>
    measured ? [measure, target, measured, met ? 'met' : '**missed**'] : [measure, target, '–', 'invalid'],
  );
  return rows.length > 0 ? [table([database.title, 'Target', 'Measured', 'Result'], rows)] : [];
}

const WRITE_METHOD = [
  'Writes: every run starts from the seeded rows, with fresh ones to update or delete, and what it leaves is removed. ' +
    'It stops sending when its time is up or its requests run out, and lasts until the last answer.',
  'Checks of writes: the sample must also store the same rows as hand-written SQL, and a caller whom the rule refuses must store none. ' +
    'After each run, the rows that changed in the database must be exactly as many as its requests asked for.',
];

function methodSection({ command, settings, machine, wrk, databases, servers, workloads }) {
  const [{ rows }] = databases;
  const writes = workloads.filter((workload) => workload.writes);
  const versions = (server) =>
    Object.entries(server.versions)
      .map((pair) => pair.join(' '))
      .join(', ');
  return [
    '## Method',
    `\`${command}\` made these tables${machine.commit ? `, at commit ${machine.commit}` : ''}. ` +
      'It needs wrk and the PostgreSQL server programs; `npm run bench -- --help` lists its flags.',
    [
      `Hardware: ${machine.cores} cores of ${machine.processor} and ${machine.gibibytes} GiB, on ${machine.system}. ` +
        'The load generator, the server and the database share the cores.',
      `Data: ${whole(rows.employees)} employees, ${whole(rows.companies)} companies and ${whole(rows.bookmarks)} bookmarks, ` +
        `on ${databases.map(({ title, version }) => `${title} ${version}`).join(' and ')}. All servers use the same tables and indexes.`,
      `Load: wrk ${wrk} on loopback, with ${settings.connections} connections and arguments that change at each request. ` +
        `After a warm-up of ${settings.warmUp} s for each read and ${settings.writeWarmUp} s for each write, the servers take turns at runs of ${settings.seconds} s. ` +
        `Figures are the median of ${settings.rounds}; a peer's start is timed once.`,
      "Checks: before anything is timed, a sample of each server's answers must equal those of hand-written SQL. " +
        'One failed request makes a result invalid.',
      ...(writes.length > 0 ? WRITE_METHOD : []),
      `Servers: one process each, with \`NODE_ENV=production\`, no request log and ${POOL_SIZE} PostgreSQL connections to a pool. ` +
        'The peers expose only the four tables in use, and check signed tokens, which need no lookup.',
      "Memory: the resident size of the server's process, without that of PostgreSQL.",
      'Databases: every commit is synced to disk, and SQLite is in WAL mode. PostgreSQL has JIT and autovacuum off.',
      ...(settings.profile ? ['Querylane ran under the CPU profiler, which slows it.'] : []),
    ]
      .map((line) => `- ${line}`)
      .join('\n'),
    table(
      ['Workload', 'Request'],
      workloads.map(({ title, about, ceiling }) => [
        title,
        ceiling ? `${about} For each second of a run, ${whole(ceiling)} requests are ready.` : about,
      ]),
      2,
    ),
    table(
      ['Server', 'Set-up', 'Versions'],
      servers.map((server) => [server.title, server.about, versions(server)]),
      3,
    ),
    writes.length > 0 &&
      table(
        ['Server', 'How it writes'],
        servers.map((server) => [server.title, server.aboutWrites]),
        2,
      ),
  ];
}

module.exports = { renderMarkdown };
