import { randomUUID } from 'node:crypto';
import { pino } from 'pino';
import type { Engine } from '../engine/engine';
import { serverContext } from '../operations/context';
import type { Logger, ServerOptions } from './options';

const MAX_CAUSES = 3;
/** In a storm of errors, `onError` must not queue without end behind a database that is down. */
const MAX_PENDING_REPORTS = 100;

export function defaultLogger(): Logger {
  return jsonLogger('warn', process.stderr);
}

/** Writes one line of JSON for each entry. */
export function jsonLogger(level: string, destination: { write(line: string): unknown }): Logger {
  return pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (name) => ({ level: name }) },
    },
    destination,
  );
}

/** Only these properties: a driver's others hold the values of rows. */
export function describeError(error: unknown, causes = MAX_CAUSES): object {
  if (!(error instanceof Object)) return { message: String(error) };
  const { name, message, stack, code, cause } = error as Partial<Error> & { code?: unknown };
  return {
    name,
    message,
    code,
    stack,
    cause: cause && causes > 0 ? describeError(cause, causes - 1) : undefined,
  };
}

/** What stands for a caller in logs and rate limits. */
export function idOf(user: unknown): string | number | undefined {
  const id = typeof user === 'object' ? (user as { id?: unknown } | null)?.id : undefined;
  if (typeof id === 'bigint') return id.toString();
  return typeof id === 'string' || typeof id === 'number' ? id : undefined;
}

/** Logs unexpected errors and hands them to `onError`. */
export class ErrorReporter {
  private readonly pending = new Set<Promise<unknown>>();
  count = 0;

  constructor(
    private readonly logger: Logger,
    private readonly onError: ServerOptions['onError'],
  ) {}

  report(engine: Engine, error: unknown, user: unknown): string {
    const id = randomUUID();
    this.count++;
    this.logger.error({ errorId: id, userId: idOf(user), error: describeError(error) }, 'unexpected error');
    const { onError, pending } = this;
    if (onError && pending.size < MAX_PENDING_REPORTS) {
      const call = Promise.resolve()
        .then(() => onError({ id, error, user }, serverContext(engine)))
        .catch((failure: unknown) => {
          this.logger.error({ errorId: id, error: describeError(failure) }, 'onError failed');
        })
        .finally(() => pending.delete(call));
      pending.add(call);
    }
    return id;
  }

  async settled(): Promise<void> {
    await Promise.all(this.pending);
  }
}
