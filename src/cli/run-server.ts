import { destination } from 'pino';
import { checkOptions, resolveLimits } from '../server/check-options';
import { serveModel } from '../server/data-api';
import { isLoopback } from '../server/http/site';
import { jsonLogger } from '../server/log';
import type { Logger, ServerOptions } from '../server/options';
import type { ServerFlags } from './flags';
import { Listener } from './listen';
import type { Source } from './source';

/** Less than the 30 s after which Kubernetes kills a process. */
const GRACE_MS = 25_000;

/** The flag, if any, by which others than this machine's user can reach the server, directly or through a proxy. */
export function exposureOf({
  host,
  publicUrl,
  allowedHost = [],
  trustedProxy,
}: ServerFlags): string | undefined {
  if (!isLoopback(host)) return `--host ${host}`;
  if (publicUrl && URL.canParse(publicUrl) && !isLoopback(new URL(publicUrl).hostname)) return '--public-url';
  if (!allowedHost.every(isLoopback)) return '--allowed-host';
  return trustedProxy && '--trusted-proxy';
}

/** The options that flags have set, checked before anything is opened. */
function optionsFrom(flags: ServerFlags): Partial<ServerOptions> {
  const { explain, playground, compression, preparedStatements, metrics, cors, publicUrl, poolSize } = flags;
  const options = {
    ...{ explain, compression, preparedStatements, metrics, cors, publicUrl, poolSize },
    playground: playground === false ? false : undefined,
    trustedProxies: flags.trustedProxy,
    allowedHosts: flags.allowedHost,
    readReplicas: flags.readReplica,
  };
  checkOptions(options, []);
  resolveLimits(flags.limit);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** Lines are written in batches, off the main thread. If nothing reads them they are dropped, not heaped up. */
function bufferedLogger(level: string): Logger {
  const settings = { dest: 2, sync: false, minLength: 8192, periodicFlush: 200, maxLength: 16 * 1024 * 1024 };
  return jsonLogger(level, destination(settings));
}

function banner(root: string, { appDirectory }: ServerOptions, notes: readonly string[]): string {
  const links = [
    `GraphQL  ${root}/graphql`,
    `OData    ${root}/odata/`,
    ...(appDirectory ? [`Web app  ${root}/app/`] : []),
  ];
  const blocks = [
    `Querylane is ready at ${root}/`,
    links.map((link) => `  ${link}`).join('\n'),
    notes.join('\n'),
  ];
  return blocks.filter((block) => block !== '').join('\n\n');
}

/** npm and a terminal may each pass on the same Ctrl-C, so only a signal that comes later ends the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    let firstAt: number | undefined;
    for (const signal of ['SIGTERM', 'SIGINT']) {
      process.on(signal, () => {
        if (performance.now() - (firstAt ??= performance.now()) > 500) process.exit(1);
        resolve();
      });
    }
  });
}

/** Serves what `open` gives until a signal comes, then drains. `notes` are printed below the URLs. */
export async function runServer(
  flags: ServerFlags,
  open: () => Promise<Source>,
  notes?: (source: Source) => Promise<string[]> | string[],
): Promise<void> {
  const fromFlags = optionsFrom(flags);
  const listener = new Listener();
  const url = await listener.listen(flags.host, flags.port);
  const source = await open();
  const options = {
    ...source.options,
    ...fromFlags,
    logger: source.options.logger ?? bufferedLogger(flags.logLevel),
    limits: { ...source.options.limits, ...flags.limit },
  };
  try {
    const api = await serveModel(source.model, options);
    const stopped = stopSignal();
    listener.serve(api.handler);
    console.log(
      banner(url + (options.basePath?.replace(/\/$/, '') ?? ''), options, (await notes?.(source)) ?? []),
    );
    await stopped;
    await listener.drain(GRACE_MS);
    await api.close();
  } finally {
    await options.orm.close();
  }
}
