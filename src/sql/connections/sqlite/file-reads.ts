import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SqlValue, StatementText } from '../../database';
import { abandoned, driverCode, timedOut } from '../errors';
import type { DatabaseOptions } from '../options';
import { statementCache } from '../statement-cache';
import { Runner } from './runner';
import { ThreadPool } from './thread-pool';
import { Turns } from './turns';

/** How long a read may hold the main thread before it is moved to another. */
const INLINE_MS = 20;
/** The same for a read that is likely to be slow: enough for an indexed page. */
const GLANCE_MS = 2;
/** The share of the main thread's time that may go to attempts that are given up, and how much of it at once. */
const WASTE_SHARE = 0.1;
const WASTE_BURST_MS = 60;
const LOCK_RETRY_MS = 10;

/**
 * Reads a SQLite file on connections of our own. A read runs on the main thread, where it costs microseconds,
 * unless it turns out to be slow: then it starts again on a worker thread, and the server goes on answering.
 */
export class FileReads {
  private readonly reader: Runner;
  private readonly threads: ThreadPool;
  private readonly timeoutMs: number;
  private readonly turns = new Turns();
  /** Statements whose last run was slow. */
  private readonly slow = statementCache<true>();
  /** When the time wasted so far will have been earned back. */
  private wasteRepaidAt = 0;

  /** @param views The file's views, as statements name them. No checkpoint can be put inside one. */
  constructor(
    file: string,
    private readonly views: readonly string[],
    { timeoutMs, poolSize }: DatabaseOptions,
  ) {
    this.reader = Runner.open(file);
    this.threads = new ThreadPool(
      file,
      poolSize ?? Math.min(Math.max(availableParallelism(), 2), 4),
      timeoutMs,
    );
    this.timeoutMs = timeoutMs;
  }

  async read(
    { interruptibleText: text }: StatementText,
    values: readonly SqlValue[],
    isAbandoned: (() => boolean) | undefined,
  ): Promise<string | null> {
    const deadline = performance.now() + this.timeoutMs;
    if (this.turns.isSpent) {
      await this.turns.wait();
      if (isAbandoned?.()) throw abandoned();
      if (performance.now() >= deadline) throw timedOut(this.timeoutMs);
    }
    for (;;) {
      try {
        const inline = this.readInline(text, values);
        if (inline !== undefined) return inline;
        const { result, milliseconds } = await this.threads.read({ text, values, deadline, isAbandoned });
        if (milliseconds < INLINE_MS / 2) this.slow.delete(text);
        return result;
      } catch (error) {
        // Outside WAL mode a writer locks readers out, and it may need this thread in order to finish.
        if (driverCode(error) !== 'SQLITE_BUSY' || performance.now() >= deadline) throw error;
      }
      await sleep(LOCK_RETRY_MS);
      if (isAbandoned?.()) throw abandoned();
    }
  }

  async close(): Promise<void> {
    await this.threads.close();
    this.reader.close();
  }

  /** Undefined if the read needs a worker thread. */
  private readInline(text: string, values: readonly SqlValue[]): string | null | undefined {
    if (this.views.some((view) => text.includes(view))) return undefined;
    const wasSlow = this.slow.has(text);
    // With no thread free it still gets a glance: with these values it may be cheap, and must not queue.
    if (wasSlow && this.threads.hasFreeThread) return undefined;
    const start = performance.now();
    // A flood of different slow statements would otherwise take the full budget each.
    const flooded = (this.wasteRepaidAt - start) * WASTE_SHARE >= WASTE_BURST_MS;
    const budgetMs = Math.min(wasSlow || flooded ? GLANCE_MS : INLINE_MS, this.timeoutMs);
    try {
      return this.reader.read(text, values, budgetMs);
    } catch (error) {
      if (driverCode(error) !== 'SQLITE_INTERRUPT') throw error;
      const now = performance.now();
      const repaidAt = Math.max(this.wasteRepaidAt, now) + (now - start) / WASTE_SHARE;
      // The debt is capped, so that full budgets return soon after a flood ends.
      this.wasteRepaidAt = Math.min(repaidAt, now + (2 * WASTE_BURST_MS) / WASTE_SHARE);
      this.slow.set(text, true);
      return undefined;
    } finally {
      this.turns.spend(performance.now() - start);
    }
  }
}
