import { parentPort, workerData } from 'node:worker_threads';
import type { SqlValue } from '../../database';
import { Runner } from './runner';

export interface WorkerData {
  readonly file: string;
  /** Shared with the main thread, which sets its one element to stop the read in progress. */
  readonly cancelled: Int32Array;
}

/** A read, or null to close the connection and end the thread. */
export type WorkerRequest = {
  readonly text: string;
  readonly values: readonly SqlValue[];
} | null;

export type WorkerReply =
  | { readonly result: string | null; readonly milliseconds: number }
  // An error loses its code on the way between threads.
  | { readonly error: { readonly message: string; readonly code: unknown } };

const { file, cancelled } = workerData as WorkerData;
let reader: Runner | undefined;

function answer(text: string, values: readonly SqlValue[]): WorkerReply {
  try {
    reader ??= Runner.open(file, () => Atomics.load(cancelled, 0) !== 0);
    const start = performance.now();
    return { result: reader.read(text, values, Infinity), milliseconds: performance.now() - start };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    return { error: { message, code } };
  }
}

parentPort?.on('message', (request: WorkerRequest) => {
  if (request) {
    parentPort?.postMessage(answer(request.text, request.values));
  } else {
    reader?.close();
    parentPort?.close();
  }
});
