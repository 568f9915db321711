import { setTimeout as sleep } from 'node:timers/promises';
import { DeliveryError } from '../twin/sink.js';
import type { Trouble } from './trouble.js';

export interface PatienceOptions {
  /** The most ticks that may wait in memory for a server. */
  queueTicks?: number;
  /** How long a server may be away during an unpaced run, or while closing. */
  outageMilliseconds?: number;
  /** How long a server may take to answer, or say that it is busy. */
  timeoutMilliseconds?: number;
  /** Hears, in a paced run, that the server has gone away or is back, and of anything that it missed. */
  onNotice?: (message: string) => void;
}

export interface BacklogOptions extends PatienceOptions {
  /** Nothing waits on a paced writer, so it retries for as long as its queue has room. */
  paced: boolean;
  /** What is being counted, in the plural, for messages. The default is `ticks`. */
  unit?: string;
}

const QUEUE_TICKS = 30_000;
export const OUTAGE_MILLISECONDS = 5000;
const TIMEOUT_MILLISECONDS = 15_000;
const OPENING_MILLISECONDS = 5000;
const SHORTEST_PAUSE_MILLISECONDS = 50;
const LONGEST_PAUSE_MILLISECONDS = 500;

/** The account of what was handed to a writer and what its server has confirmed. It decides when to give up. */
export class Backlog {
  readonly timeoutMilliseconds: number;
  /** The timeout for first contact, where silence more likely means a wrong address than a slow server. */
  readonly openingMilliseconds: number;
  accepted = 0;
  delivered = 0;
  failure: DeliveryError | undefined;
  failureReason: string | undefined;
  /** Called once, on giving up, for the writer to let go of its connections. */
  onFailure: () => void = () => {};
  /** Called before each retry of a paced writer. */
  onTrouble: (trouble: Trouble) => void = () => {};
  readonly limit: number;
  private discarded = 0;
  private lastTrouble: Trouble | undefined;
  private isClosing = false;
  private impatientSince: number | undefined;
  private waiters: { isOver: () => boolean; resolve: () => void; reject: (error: Error) => void }[] = [];

  constructor(
    readonly destination: string,
    /** The backlog at which `ready` holds the clock. */
    private readonly holdAt: number,
    private readonly options: BacklogOptions,
  ) {
    this.limit = (options.queueTicks ?? QUEUE_TICKS) + (options.paced ? 0 : holdAt);
    this.timeoutMilliseconds = options.timeoutMilliseconds ?? TIMEOUT_MILLISECONDS;
    this.openingMilliseconds = Math.min(this.timeoutMilliseconds, OPENING_MILLISECONDS);
  }

  /** Neither confirmed nor discarded. */
  get pending(): number {
    return this.accepted - this.delivered - this.discarded;
  }

  accept(count: number): void {
    if (this.failure) throw this.failure;
    if (this.isClosing) throw new DeliveryError(`${this.destination}: written to after closing`);
    this.accepted += count;
    if (this.pending <= this.limit) return;
    const cause = this.lastTrouble?.message ?? 'it does not keep up';
    throw this.fail(`${cause}, and the queue of ${this.limit} ${this.unit} is full`);
  }

  confirm(count: number): void {
    if (this.failure) return;
    this.delivered += count;
    this.lastTrouble = undefined;
    if (this.waiters.length === 0) return;
    this.waiters = this.waiters.filter(({ isOver, resolve }) => {
      if (!isOver()) return true;
      resolve();
      return false;
    });
  }

  /** Stops waiting for what the writer has dropped and reports by itself. */
  discard(count: number): void {
    this.discarded += count;
  }

  ready(): Promise<void> | undefined {
    return this.until(() => this.pending < this.holdAt);
  }

  /** Waits for a condition, which is looked at again after each confirmation. Rejects on giving up. */
  until(isOver: () => boolean): Promise<void> | undefined {
    if (this.failure) return Promise.reject(this.failure);
    if (isOver()) return undefined;
    return new Promise((resolve, reject) => this.waiters.push({ isOver, resolve, reject }));
  }

  startClosing(): void {
    this.isClosing = true;
    this.limitPatience();
  }

  /** From now on a paced writer gives up as soon as an unpaced one would. */
  limitPatience(): void {
    this.impatientSince ??= performance.now();
  }

  /** Pauses before another attempt at something that has failed since `since`. False once it is time to give up. */
  async mayRetry(trouble: Trouble, since: number): Promise<boolean> {
    this.lastTrouble = trouble;
    const now = performance.now();
    const outage = this.options.outageMilliseconds ?? OUTAGE_MILLISECONDS;
    const patience = trouble.kind === 'busy' ? Math.max(outage, this.timeoutMilliseconds) : outage;
    const askedUntil = now + trouble.retryMilliseconds;
    const goesOn = (): boolean => {
      const countedFrom = this.options.paced ? Math.max(since, this.impatientSince ?? askedUntil) : since;
      if (trouble.kind === 'refused' || askedUntil - countedFrom > patience) this.fail(trouble.message);
      return this.failure === undefined;
    };
    if (!goesOn()) return false;
    if (this.options.paced) this.onTrouble(trouble);
    // In steps, since the run may close during a long pause that the server asked for.
    do
      await sleep(
        Math.min(LONGEST_PAUSE_MILLISECONDS, Math.max(SHORTEST_PAUSE_MILLISECONDS, performance.now() - since)),
      );
    while (performance.now() < askedUntil && goesOn());
    return this.failure === undefined;
  }

  /** Gives up. The first reason stands. */
  fail(reason: string): DeliveryError {
    if (this.failure) return this.failure;
    this.failureReason = reason;
    const count = this.accepted === 0 ? 'No' : `${this.delivered} of ${this.accepted}`;
    this.failure = new DeliveryError(`${this.destination}: ${reason}. ${count} ${this.unit} were delivered.`);
    for (const { reject } of this.waiters.splice(0)) reject(this.failure);
    this.onFailure();
    return this.failure;
  }

  private get unit(): string {
    return this.options.unit ?? 'ticks';
  }
}
