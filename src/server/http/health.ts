import type { Database } from '../../sql/database';
import { jsonReply, type Page } from './exchange';

/** The process is alive. It never touches the database, so an outage there restarts no server. */
export const liveness: Page = {
  name: '/healthz',
  anyHost: true,
  show: () => jsonReply(200, { status: 'ok' }),
};

/** The database answers. Probes that arrive together share one statement. */
export function readiness(database: Database): Page {
  let probe: Promise<boolean> | undefined;
  return {
    name: '/readyz',
    anyHost: true,
    async show() {
      probe ??= database
        .ping()
        .then(
          () => true,
          () => false,
        )
        .finally(() => (probe = undefined));
      return (await probe) ? jsonReply(200, { status: 'ok' }) : jsonReply(503, { status: 'unavailable' });
    },
  };
}
