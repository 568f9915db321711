/** Runs a sweep's points on workers. The sweep holds the truth, and puts back whatever the server has lost. */
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Msg } from '@nats-io/transport-node';
import type { PointResult, PointRunner, SweepJob, SweepPoint } from '../analytics/sweep/job.js';
import type { AccessOptions } from '../publish/server-address.js';
import { DeliveryError } from '../twin/sink.js';
import { type Entry, Ledger } from './queue/ledger.js';
import { type PackedJob, packJob } from './queue/pack-job.js';
import { sendParcels } from './queue/parcel.js';
import { BEAT_MILLISECONDS, decode, reportSchema, senderSubject } from './queue/protocol.js';
import { Roster } from './queue/roster.js';
import { DATA_NAME } from './queue/unpack-job.js';
import { WorkQueue } from './queue/work-queue.js';

export interface NatsRunnerOptions extends AccessOptions {
  /** How long to wait while there is no worker, or the server is away. The default is a minute. */
  waitMilliseconds?: number;
  /** Hears of waiting, of outages and of lost workers. */
  onNotice?(message: string): void;
  /** Rejects the points under way with its reason. */
  signal?: AbortSignal;
}

const WAIT_MILLISECONDS = 60_000;
/** Enough that no thread waits for the network, and few enough that sweeps take turns. */
const QUEUED_PER_THREAD = 2;

class NatsRunner implements PointRunner {
  /** Workers come and go, so the ledger holds back what they are not ready for. */
  readonly width = 4096;
  private readonly sweep = randomBytes(8).toString('hex');
  private readonly ended = new AbortController();
  private readonly ledger: Ledger;
  private readonly roster: Roster;
  private supplying: Promise<void> | undefined;

  constructor(
    private readonly queue: WorkQueue,
    private readonly packed: PackedJob,
    private readonly waitMilliseconds: number,
    private readonly notify: (message: string) => void,
  ) {
    this.ledger = new Ledger(notify);
    this.roster = new Roster(queue, this.sweep, notify);
    queue.server.onOutage = (reason) => {
      if (!this.ended.signal.aborted)
        notify(`NATS server at ${queue.server.origin}${reason ? `: ${reason}; waiting for it` : ' is back'}`);
    };
    queue.onForbidden((error) => this.fail(error));
    queue.connection.subscribe(senderSubject(this.sweep), {
      callback: (error, message) =>
        error
          ? this.fail(new DeliveryError(`NATS server at ${queue.server.origin}: ${error.message}.`))
          : this.hear(message),
    });
    this.roster.call();
    this.supply();
    this.watch().catch((error: unknown) => this.fail(error));
  }

  async run(point: SweepPoint): Promise<PointResult> {
    this.ended.signal.throwIfAborted();
    const answer = this.ledger.add(point);
    this.release();
    const result = await answer;
    if (!('refused' in result) || !result.refused.file?.includes(DATA_NAME)) return result;
    return { refused: { ...result.refused, file: this.packed.source } };
  }

  async close(): Promise<void> {
    const { queue } = this;
    this.fail(new DeliveryError('the sweep has ended.'));
    if (!queue.connection.isClosed()) await queue.purge(this.sweep);
    await queue.server.close();
  }

  fail(error: unknown): void {
    this.ended.abort(error);
    this.ledger.rejectAll(error);
  }

  private hear(message: Msg): void {
    if (this.ended.signal.aborted) return;
    const report = decode(reportSchema, message.data);
    // Anything else is a worker asking whether the sweep is still there.
    message.respond(report ? this.ledger.hear(report) : 'over');
    if (report?.news.kind === 'unsupplied') this.supply();
    this.release();
  }

  private supply(): void {
    this.supplying ??= sendParcels(this.queue, this.sweep, this.packed.parcels, this.ended.signal).then(
      () => {
        this.supplying = undefined;
        this.release();
      },
      (error: unknown) => this.fail(error),
    );
  }

  private release(): void {
    if (this.supplying) return;
    for (const entry of this.ledger.release(QUEUED_PER_THREAD * Math.max(1, this.roster.threads))) this.send(entry);
  }

  private send({ number, point }: Entry): void {
    const { job, data } = this.packed.parcels;
    const parcels = { job: job.label, data: data.label };
    this.queue.putOrder({ sweep: this.sweep, number, point, parcels }).catch((error: unknown) => this.fail(error));
  }

  private async watch(): Promise<void> {
    const { queue, ledger, roster, waitMilliseconds } = this;
    const { signal } = this.ended;
    for (let lonelyBeats = 0; ; roster.call()) {
      await sleep(BEAT_MILLISECONDS, undefined, { signal });
      const sent = [...ledger.open.values()];
      const queued = await queue.queued(this.sweep);
      signal.throwIfAborted();
      ledger.beat();
      for (const entry of sent)
        if (ledger.open.has(entry.number) && !entry.holder && !queued.has(entry.number)) this.send(entry);
      this.release();

      lonelyBeats = roster.threads > 0 ? 0 : lonelyBeats + 1;
      const [seconds, { origin }] = [waitMilliseconds / 1000, queue.server];
      const remedy = `start one with: lineshaft worker --nats ${origin}`;
      if (lonelyBeats === 1) this.notify(`waiting up to ${seconds} s for a worker; ${remedy}`);
      if (lonelyBeats > 0 && lonelyBeats * BEAT_MILLISECONDS >= waitMilliseconds)
        throw new DeliveryError(`no worker of this release came in ${seconds} s; ${remedy}`);
    }
  }
}

/** Reads the job's recording or journal here, and sends it along. Failures of the server or the workers are `DeliveryError`s. */
export async function natsRunner(url: string, job: SweepJob, options: NatsRunnerOptions = {}): Promise<PointRunner> {
  const { waitMilliseconds = WAIT_MILLISECONDS, onNotice = () => {}, signal } = options;
  const queue = await WorkQueue.open(url, { ...options, outageMilliseconds: waitMilliseconds });
  try {
    const packed = await packJob(queue, job, options);
    signal?.throwIfAborted();
    const runner = new NatsRunner(queue, packed, waitMilliseconds, onNotice);
    signal?.addEventListener('abort', () => runner.fail(signal.reason), { once: true });
    return runner;
  } catch (error) {
    await queue.server.close();
    throw error;
  }
}
