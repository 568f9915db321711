/**
 * Relates the sender's clock to ours. Feed time is the sender's, from its first sample, with its jumps taken out.
 * Drift changes when a tick runs and never what it holds, so no sample is stretched, dropped or doubled for it.
 */
import { settle } from '../traces/grid.js';

/** The fastest that the pace is trimmed: 0.5 %, a hundred times a crystal's error. */
const MOST_TRIM = 0.005;
const WINDOW_MILLISECONDS = 5000;
/** Beyond the delay, so that all that came before a jump has been used by then. */
const CONFIRMING_MILLISECONDS = 250;
const CONFIRMING_MESSAGES = 3;

export class SenderClock {
  /** Our time less feed time, for a message that comes as fast as any. */
  private offsetMilliseconds: number;
  private shiftNanoseconds = 0;
  /** The quickest transit in this window and in the one before. */
  private quickest: [number, number];
  private windowStart: number;
  private trimmedAt: number;
  /** Messages in a row that agree with each other and not with the clock. */
  private strays: { since: number; transit: number; count: number } | undefined;

  constructor(
    private originMilliseconds: number,
    private readonly delayMilliseconds: number,
    senderMilliseconds: number,
    arrival: number,
  ) {
    this.offsetMilliseconds = arrival - (senderMilliseconds - originMilliseconds);
    this.quickest = [this.offsetMilliseconds, this.offsetMilliseconds];
    this.windowStart = this.trimmedAt = arrival;
  }

  feedNanoseconds(senderMilliseconds: number): number {
    return settle(Math.round((senderMilliseconds - this.originMilliseconds) * 1e6) + this.shiftNanoseconds);
  }

  /** When, on our clock, the tick at this feed time runs. */
  dueAt(nanoseconds: number): number {
    return this.offsetMilliseconds + nanoseconds / 1e6 + this.delayMilliseconds;
  }

  /** Takes a message's last stamp. One that `followsOn` from the samples so far is never too early. */
  observe(senderMilliseconds: number, arrival: number, followsOn: boolean): 'usual' | 'late' | 'early' | 'jumped' {
    const transit = arrival - this.feedNanoseconds(senderMilliseconds) / 1e6;
    const behind = transit - this.offsetMilliseconds;
    const { delayMilliseconds: delay } = this;
    if (behind <= delay && (behind >= -delay || followsOn)) {
      this.strays = undefined;
      this.trim(transit, arrival);
      return 'usual';
    }
    // A backlog that is being worked off is late too, but by less and less.
    if (!this.strays || Math.abs(transit - this.strays.transit) > delay)
      this.strays = { since: arrival, transit, count: 0 };
    const isConfirmed = arrival - this.strays.since >= delay + CONFIRMING_MILLISECONDS;
    if (++this.strays.count < CONFIRMING_MESSAGES || !isConfirmed) return behind > 0 ? 'late' : 'early';
    this.originMilliseconds = senderMilliseconds;
    this.shiftNanoseconds = Math.round((arrival - this.offsetMilliseconds) * 1e6);
    this.quickest = [this.offsetMilliseconds, this.offsetMilliseconds];
    this.strays = undefined;
    return 'jumped';
  }

  private trim(transit: number, arrival: number): void {
    if (arrival - this.windowStart >= WINDOW_MILLISECONDS) {
      this.quickest = [transit, this.quickest[0]];
      this.windowStart = arrival;
    }
    this.quickest[0] = Math.min(this.quickest[0], transit);
    const most = MOST_TRIM * Math.max(0, Math.min(arrival - this.trimmedAt, this.delayMilliseconds));
    const wanted = Math.min(...this.quickest) - this.offsetMilliseconds;
    this.offsetMilliseconds += Math.max(-most, Math.min(most, wanted));
    this.trimmedAt = arrival;
  }
}
