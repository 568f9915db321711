/** A worker's rounds: it renews its leases, stops the twins that are no longer its own, and takes free ones. */
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { InfluxConnection } from '../../publish/influx/connection.js';
import { readMqttAddress } from '../../publish/mqtt/broker.js';
import { DeliveryError } from '../../twin/sink.js';
import { bestWorker, canTake, freeAfterMilliseconds, surplus } from './placement.js';
import type { Lease, WorkerRecord } from './records.js';
import { type Fleet, Registry, type TwinEntry } from './registry.js';
import { Stay, type StayOptions } from './stay.js';
import { Stillness } from './stillness.js';

export interface HostingOptions extends StayOptions {
  mostTwins: number;
  leaseMilliseconds: number;
}

const ROUND_MILLISECONDS = 200;
const LEAVING_ROUND_MILLISECONDS = 50;
const RENEWALS_PER_LEASE = 5;
/** Also how old the tick in `fleet list` may be. */
const LONGEST_RENEWAL_MILLISECONDS = 1000;
/** How long a free twin is left for the worker that should take it, which may have died. */
const COURTESY_MILLISECONDS = 2000;

class Host {
  /** By run. */
  private readonly stays = new Map<string, Stay>();
  private readonly stillness = new Stillness();
  private readonly id = randomBytes(8).toString('hex');
  private beat = 0;
  private renewedAt = Number.NEGATIVE_INFINITY;
  private isAway = false;

  constructor(
    private readonly registry: Registry,
    private readonly url: string,
    private readonly options: HostingOptions,
    private readonly signal: AbortSignal,
  ) {}

  async run(): Promise<void> {
    const { signal, stays } = this;
    try {
      while (!signal.aborted) {
        await this.tryRound();
        await sleep(ROUND_MILLISECONDS, undefined, { signal }).catch(() => {});
      }
    } finally {
      for (const stay of stays.values()) stay.stop('handed over');
    }
    await this.registry.forgetWorker(this.id).catch(() => {});
    // Leases are renewed until the last tick is delivered. Without the server, they are left to run out.
    while (stays.size > 0 && (await this.tryRound())) await sleep(LEAVING_ROUND_MILLISECONDS);
    await Promise.all([...stays.values()].map(({ done }) => done));
  }

  private get lease(): Lease {
    return { id: this.id, name: this.options.name, milliseconds: this.options.leaseMilliseconds, beat: this.beat };
  }

  private get self(): WorkerRecord {
    return { ...this.lease, mostTwins: this.options.mostTwins, hasBroker: this.options.mqtt !== undefined };
  }

  /** False if the server is away. */
  private async tryRound(): Promise<boolean> {
    try {
      await this.round();
      if (this.isAway) this.options.onNews('leases are being renewed again');
      this.isAway = false;
    } catch (error) {
      if (!(error instanceof DeliveryError)) throw error;
      if (!this.isAway) this.options.onNotice(`${error.message} Until it is back, no twin is taken or handed over.`);
      this.isAway = true;
    }
    return !this.isAway;
  }

  private async round(): Promise<void> {
    const { registry, signal } = this;
    const period = Math.min(LONGEST_RENEWAL_MILLISECONDS, this.options.leaseMilliseconds / RENEWALS_PER_LEASE);
    const isDue = performance.now() - this.renewedAt >= period;
    if (isDue) {
      this.beat++;
      if (!signal.aborted) await registry.announce(this.self);
      this.renewedAt = performance.now();
    }
    const fleet = await registry.fleet();
    const versions = [
      ...fleet.twins.map(
        ({ key, value: { lease }, revision }) => [key, `${lease?.id} ${lease?.beat ?? revision}`] as const,
      ),
      ...fleet.workers.map(({ key, revision }) => [key, `${revision}`] as const),
    ];
    this.stillness.look(versions, performance.now());
    await Promise.all([...this.stays.values()].map((stay) => this.tend(stay, fleet, isDue)));
    if (!signal.aborted) await this.place(fleet);
  }

  private async tend(stay: Stay, { twins }: Fleet, isDue: boolean): Promise<void> {
    const { run } = stay.record;
    const entry = twins.find(({ value }) => value.run === run);
    if (entry?.value.lease?.id !== this.id) {
      stay.stop(entry ? 'lost' : 'removed');
      if (stay.outcome) this.stays.delete(run);
    } else if (stay.outcome) {
      const move = stay.outcome.state === 'ended' ? undefined : entry.value.move;
      // It stays in the list until a later round sees that the lease is gone.
      await this.registry.change(entry, { ...stay.outcome, move, lease: undefined });
    } else {
      if (entry.value.move) stay.stop('handed over');
      if (isDue || stay.progress.state !== entry.value.state)
        await this.registry.change(entry, { ...stay.progress, lease: this.lease });
    }
  }

  private async place(fleet: Fleet): Promise<void> {
    const { registry, stillness, self } = this;
    const workers = [self];
    for (const { key, value } of fleet.workers) {
      if (stillness.milliseconds(key) >= value.milliseconds) await registry.forgetWorker(value.id);
      else if (value.id !== self.id) workers.push(value);
    }
    const twins = fleet.twins.map(({ value }) => value);
    for (const [index, entry] of fleet.twins.entries()) {
      const twin = entry.value;
      if (this.stays.has(twin.run)) continue;
      // The lease was won, but the answer lost.
      if (twin.lease?.id === self.id) this.begin(entry);
      const freeMilliseconds = stillness.milliseconds(entry.key) - freeAfterMilliseconds(twin);
      if (freeMilliseconds < 0 || !canTake(self, twin, twins)) continue;
      const taker = freeMilliseconds < COURTESY_MILLISECONDS ? (bestWorker(twin, workers, twins) ?? self) : self;
      // Counted as the taker's from here on, so that several free twins are shared out.
      twins[index] = { ...twin, state: 'starting', lease: taker };
      if (taker !== self) continue;
      const isPinned = twin.isPinned && twin.move !== undefined;
      if (await registry.change(entry, { state: 'starting', lease: this.lease, move: undefined, isPinned }))
        this.begin(entry);
    }
    const extra = surplus(self, workers, twins);
    const entry = fleet.twins.find(({ value }) => value === extra?.twin);
    if (extra && entry) await registry.change(entry, { move: { from: self.name, to: extra.to } });
  }

  private begin({ value }: TwinEntry): void {
    this.stays.set(value.run, new Stay(value, this.registry.order(value.run), this.url, this.options));
  }
}

/** Hosts the fleet's twins until the signal, and then hands them over. It rejects if NATS is not there at the start. */
export async function hostTwins(url: string, options: HostingOptions, signal: AbortSignal): Promise<void> {
  if (options.mostTwins === 0) return;
  const { ca, cert, key, name, mostTwins, influx, mqtt } = options;
  // A mistyped URL is refused now, before it can fail a twin.
  if (influx !== undefined) new InfluxConnection(influx, { ca, cert, key }).close();
  if (mqtt !== undefined) readMqttAddress(mqtt, { ca, cert, key });
  // A round that fails is not worth finishing: the next one reads everything afresh.
  const registry = await Registry.open(url, { ca, cert, key, outageMilliseconds: ROUND_MILLISECONDS });
  options.onNews(`${name} hosts live twins, at most ${mostTwins}`);
  await new Host(registry, url, options, signal).run().finally(() => registry.close());
}
