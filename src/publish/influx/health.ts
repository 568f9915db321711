/** The measurement `health`. It has a connection of its own, so that it never queues behind ticks. */
import type { RunInfo } from '../../twin/sink.js';
import type { Trouble } from '../trouble.js';
import { type InfluxAccessOptions, InfluxConnection } from './connection.js';
import { encodeSeries, pointEncoder } from './line-protocol.js';

export interface Health {
  /** Milliseconds, since the report before. There are none if no tick has run since. */
  lateness_p99?: number;
  lateness_max?: number;
  /** Seconds of the run that the database has yet to confirm. */
  lag: number;
  stale: number;
  tick: number;
}

const REPORT_MILLISECONDS = 1000;
const TIMEOUT_MILLISECONDS = 3000;
/** An hour's. Health is not in the journal, so what an outage holds up waits here. */
const MOST_WAITING = 3600;
/** Statuses that are about the points themselves, which would be refused again with every later report. */
const REJECTED: unknown[] = [400, 413, 422];

const encodeHealth = pointEncoder(['lateness_p99', 'lateness_max', 'lag', 'stale', 'tick', 'running']);

/** Reports by the wall clock, so also while no tick runs. It never fails a run: the ticks' writer reports trouble. */
export class HealthWriter {
  private readonly connection: InfluxConnection;
  private readonly series: string;
  private readonly timer: NodeJS.Timeout;
  private waiting: string[] = [];
  private sending: Promise<void> | undefined;
  private lastMilliseconds = 0;
  private quietUntil = 0;

  constructor(
    url: string,
    { twin, run }: RunInfo,
    /** Gives nothing for a twin that has yet to run a tick. */
    private readonly measure: () => Health | undefined,
    options: InfluxAccessOptions = {},
  ) {
    this.connection = new InfluxConnection(url, options);
    this.series = encodeSeries('health', { twin: twin.name, run });
    this.timer = setInterval(() => this.report(1), REPORT_MILLISECONDS).unref();
  }

  /** A run that was cut off just falls silent, as it does in a crash. */
  async close(hasEnded: boolean): Promise<void> {
    clearInterval(this.timer);
    await this.sending;
    if (hasEnded) this.report(0);
    await this.sending;
    this.connection.close();
  }

  private report(running: number): void {
    const health = this.measure();
    if (!health) return;
    this.lastMilliseconds = Math.max(Date.now(), this.lastMilliseconds + 1);
    this.waiting.push(encodeHealth(this.series, { ...health, running }, this.lastMilliseconds));
    if (this.waiting.length > MOST_WAITING) this.waiting.shift();
    if (performance.now() < this.quietUntil) return;
    this.sending ??= this.send().finally(() => {
      this.sending = undefined;
    });
  }

  private async send(): Promise<void> {
    const lines = this.waiting.splice(0);
    try {
      await this.connection.findHistory(TIMEOUT_MILLISECONDS);
      await this.connection.write(lines.join('\n'), TIMEOUT_MILLISECONDS);
    } catch (error) {
      const { code, retryMilliseconds } = error as Trouble;
      this.quietUntil = performance.now() + retryMilliseconds;
      if (REJECTED.includes(code)) return;
      this.waiting = [...lines, ...this.waiting].slice(-MOST_WAITING);
    }
  }
}
