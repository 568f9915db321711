/** One twin's time on one worker, from taking its lease to letting go. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { LiveTwin } from '../../host/live-twin.js';
import { secondsAt, TICKS_PER_SECOND } from '../../motion/time.js';
import { locate } from '../../text/input-error.js';
import { type Outlets, openTwin } from './open-twin.js';
import type { Order, TwinRecord } from './records.js';

export interface StayOptions extends Outlets {
  name: string;
  /** Hears of twins that come and go. */
  onNews(message: string): void;
  onNotice(message: string): void;
}

type Parting = 'handed over' | 'removed' | 'lost';

/** A failure after this long is the first of a new row. */
const HEALTHY_TICKS = 60 * TICKS_PER_SECOND;
const LONGEST_REASON = 500;

/** For KV, which learns nothing of a worker's servers or folders. The worker's own log has the whole text. */
function publicReason(message: string, folder: string | undefined, servers: (string | undefined)[]): string {
  let text = message.replace(/( at)? \w+:\/\/\S*[^\s:.,]/g, '');
  for (const url of servers)
    if (url && URL.canParse(url) && new URL(url).hostname) text = text.replaceAll(new URL(url).hostname, 'its host');
  return (folder ? text.replaceAll(folder, 'JOURNAL') : text).slice(0, LONGEST_REASON);
}

export class Stay {
  /** What its record should say, once it is over. */
  outcome: Partial<TwinRecord> | undefined;
  readonly done: Promise<void>;
  private twin: LiveTwin | undefined;
  private parting: Parting | undefined;
  private readonly stopping = new AbortController();
  private readonly losing = new AbortController();

  constructor(
    readonly record: TwinRecord,
    order: Promise<Order>,
    private readonly nats: string,
    private readonly options: StayOptions,
  ) {
    this.done = this.host(order);
  }

  get progress(): Pick<TwinRecord, 'state' | 'tick'> {
    return { state: this.twin ? 'running' : 'starting', tick: this.twin?.writer.storedTick ?? this.record.tick };
  }

  stop(parting: Parting): void {
    if (parting === 'lost') this.losing.abort();
    if (this.parting || this.outcome) return;
    this.parting = parting;
    if (parting !== 'removed') this.twin?.leaveUnfinished();
    this.stopping.abort();
  }

  private async host(order: Promise<Order>): Promise<void> {
    const { record, nats, options } = this;
    const onNotice = (message: string): void => options.onNotice(`${record.name}: ${message}`);
    let folder: string | undefined;
    let failure: Error | undefined;
    try {
      const ordered = await order;
      folder = await mkdtemp(join(tmpdir(), 'lineshaft-hosted-'));
      const [stop, lost] = [this.stopping.signal, this.losing.signal];
      const twin = await openTwin(record, ordered, { ...options, nats, folder, stop, lost, onNotice });
      this.twin = twin;
      if (this.parting && this.parting !== 'removed') twin.leaveUnfinished();
      for (const notice of twin.notices) onNotice(locate(notice));
      const resuming = twin.resumedAt === undefined ? '' : `, resumed at ${secondsAt(twin.resumedAt)} s`;
      options.onNews(`${record.name} is running${resuming}`);
      await twin.run(stop);
    } catch (error) {
      // Being stopped while it opens is no fault.
      if (this.twin || !this.parting) failure = error as Error;
    }
    if (folder) await rm(folder, { recursive: true, force: true }).catch(() => {});
    if (failure && this.parting !== 'lost') onNotice(failure.message);
    this.outcome = this.conclude(failure, folder);
  }

  private conclude(failure: Error | undefined, folder: string | undefined): Partial<TwinRecord> {
    const { record, parting, options } = this;
    const { tick } = this.progress;
    if (failure && !parting) {
      const count = tick - record.tick >= HEALTHY_TICKS ? 1 : (record.failure?.count ?? 0) + 1;
      const reason = publicReason(failure.message, folder, [this.nats, options.influx, options.mqtt]);
      return { tick, state: 'failed', failure: { worker: options.name, reason, count } };
    }
    const how = parting === 'lost' ? 'is fenced off' : parting ? `is ${parting}` : 'has ended';
    options.onNews(`${record.name} ${how} at ${secondsAt(tick)} s`);
    return { tick, state: parting ? 'waiting' : 'ended' };
  }
}
