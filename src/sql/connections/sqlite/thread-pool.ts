import type { SqlValue } from '../../database';
import { abandoned, closing, poolFull, timedOut } from '../errors';
import { Thread, type TimedResult } from './thread';

/** How often reads are checked for having run out of time or lost their client. */
const SWEEP_MS = 20;
/** Each thread holds a heap and a page cache, so it ends when it has had no work for this long. */
const IDLE_MS = 60_000;
const MAX_WAITING = 1000;

export interface SlowRead {
  readonly text: string;
  readonly values: readonly SqlValue[];
  /** On the clock of `performance.now()`. Waiting for a thread counts toward it. */
  readonly deadline: number;
  readonly isAbandoned: (() => boolean) | undefined;
}

interface Job extends SlowRead {
  thread?: Thread;
  resolve(result: TimedResult): void;
  reject(error: unknown): void;
}

/** Runs slow reads, in order of arrival, on threads that it starts when they are first needed. */
export class ThreadPool {
  /** The reads that have not been answered, running or waiting, oldest first. */
  private readonly jobs = new Set<Job>();
  private readonly threads = new Set<Thread>();
  private readonly idle: { readonly thread: Thread; readonly timer: NodeJS.Timeout }[] = [];
  /** Runs only while there are jobs, and keeps the process alive for them, which the threads do not. */
  private sweeper: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly file: string,
    private readonly size: number,
    private readonly timeoutMs: number,
  ) {}

  get hasFreeThread(): boolean {
    return this.idle.length > 0 || this.threads.size < this.size;
  }

  read(read: SlowRead): Promise<TimedResult> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw closing();
      if (this.jobs.size >= this.size + MAX_WAITING) throw poolFull();
      this.jobs.add({ ...read, resolve, reject });
      this.sweeper ??= setInterval(() => {
        this.sweep();
      }, SWEEP_MS);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const job of this.jobs) this.stop(job, closing());
    for (const { timer } of this.idle.splice(0)) clearTimeout(timer);
    await Promise.all([...this.threads].map((thread) => thread.close()));
  }

  private dispatch(): void {
    for (const job of this.jobs) {
      if (!this.hasFreeThread) return;
      if (!job.thread && !this.stopIfUnwanted(job)) void this.run(job, this.takeThread());
    }
  }

  private takeThread(): Thread {
    const rested = this.idle.pop();
    clearTimeout(rested?.timer);
    const thread = rested?.thread ?? new Thread(this.file);
    this.threads.add(thread);
    return thread;
  }

  private async run(job: Job, thread: Thread): Promise<void> {
    job.thread = thread;
    try {
      job.resolve(await thread.read(job.text, job.values));
    } catch (error) {
      job.reject(error);
    }
    this.forget(job);
    if (this.closed) return;
    if (thread.isUsable) this.rest(thread);
    else this.threads.delete(thread);
    this.dispatch();
  }

  private rest(thread: Thread): void {
    const timer = setTimeout(() => {
      // Threads are taken from the end, so the one that has rested longest is the first.
      this.idle.shift();
      this.threads.delete(thread);
      void thread.close();
    }, IDLE_MS).unref();
    this.idle.push({ thread, timer });
  }

  private sweep(): void {
    for (const job of this.jobs) this.stopIfUnwanted(job);
  }

  private stopIfUnwanted(job: Job): boolean {
    if (job.deadline <= performance.now()) this.stop(job, timedOut(this.timeoutMs));
    else if (job.isAbandoned?.()) this.stop(job, abandoned());
    return !this.jobs.has(job);
  }

  /** The caller hears at once. The thread is free again when the statement reaches a checkpoint. */
  private stop(job: Job, error: Error): void {
    job.thread?.cancel();
    job.reject(error);
    this.forget(job);
  }

  private forget(job: Job): void {
    this.jobs.delete(job);
    if (this.jobs.size > 0) return;
    clearInterval(this.sweeper);
    this.sweeper = undefined;
  }
}
