import { extname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { SqlValue } from '../../database';
import type { WorkerData, WorkerReply, WorkerRequest } from './worker';

const EXTENSION = extname(__filename);
/** Run from its sources, the thread needs a compiler of its own. It takes none of the process's preloads. */
const EXEC_ARGV = EXTENSION === '.ts' ? ['--require', '@swc-node/register'] : [];

export interface TimedResult {
  readonly result: string | null;
  readonly milliseconds: number;
}

/** A worker thread with its own read-only connection, which runs one read at a time. */
export class Thread {
  readonly exited: Promise<void>;
  private readonly worker: Worker;
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private pending: { resolve(result: TimedResult): void; reject(error: Error): void } | undefined;
  private failed = false;

  constructor(file: string) {
    const workerData: WorkerData = { file, cancelled: this.cancelled };
    this.worker = new Worker(join(__dirname, `worker${EXTENSION}`), { workerData, execArgv: EXEC_ARGV });
    this.worker.on('message', (reply: WorkerReply) => {
      if ('error' in reply) this.pending?.reject(Object.assign(new Error(reply.error.message), reply.error));
      else this.pending?.resolve(reply);
      this.pending = undefined;
    });
    this.worker.on('error', (error) => {
      this.failed = true;
      this.pending?.reject(error);
    });
    this.exited = new Promise((resolve) =>
      this.worker.once('exit', () => {
        resolve();
      }),
    );
    this.worker.unref();
  }

  get isUsable(): boolean {
    return !this.failed;
  }

  read(text: string, values: readonly SqlValue[]): Promise<TimedResult> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
      Atomics.store(this.cancelled, 0, 0);
      this.worker.postMessage({ text, values } satisfies WorkerRequest);
    });
  }

  /** Makes the read in progress fail at its next checkpoint. */
  cancel(): void {
    Atomics.store(this.cancelled, 0, 1);
  }

  /** Asks the thread to end, since terminating one inside SQLite can abort the process. */
  close(): Promise<void> {
    this.cancel();
    this.worker.ref();
    this.worker.postMessage(null satisfies WorkerRequest);
    return this.exited;
  }
}
