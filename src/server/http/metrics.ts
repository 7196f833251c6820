import { METHODS } from 'node:http';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Page, Reply } from './exchange';

const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

/** Prometheus metrics, in a registry of their own, so that two APIs in one process do not mix. */
export class Metrics implements Page {
  readonly name = '/metrics';
  private readonly registry = new Registry();
  private readonly requests = new Counter({
    name: 'querylane_requests_total',
    help: 'Requests answered. The status 499 stands for a client that left first.',
    labelNames: ['route', 'method', 'status'],
    registers: [this.registry],
  });
  private readonly durations = new Histogram({
    name: 'querylane_request_duration_seconds',
    help: 'Time from the headers of a request to its answer.',
    labelNames: ['route'],
    buckets: BUCKETS,
    registers: [this.registry],
  });

  constructor(unexpectedErrors: () => number) {
    this.sample(
      Counter,
      'querylane_unexpected_errors_total',
      'Errors that were logged and masked.',
      unexpectedErrors,
    );
    this.sample(Counter, 'process_cpu_seconds_total', 'User and system CPU time.', () => {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1e6;
    });
    this.sample(Gauge, 'process_resident_memory_bytes', 'Resident memory.', () => process.memoryUsage.rss());
    this.sample(
      Gauge,
      'nodejs_heap_size_used_bytes',
      'JavaScript heap in use.',
      () => process.memoryUsage().heapUsed,
    );
  }

  record(route: string, method: string, status: number, milliseconds: number): void {
    this.requests.inc({ route, method: METHODS.includes(method) ? method : 'OTHER', status });
    this.durations.observe({ route }, milliseconds / 1000);
  }

  async show(): Promise<Reply> {
    return {
      status: 200,
      headers: { 'content-type': this.registry.contentType },
      body: await this.registry.metrics(),
    };
  }

  /** A value that is read when it is asked for. prom-client's own process metrics start timers that never end. */
  private sample(Kind: typeof Counter | typeof Gauge, name: string, help: string, read: () => number): void {
    const metric: Counter | Gauge = new Kind({
      name,
      help,
      registers: [this.registry],
      collect() {
        metric.reset();
        metric.inc(read());
      },
    });
  }
}
