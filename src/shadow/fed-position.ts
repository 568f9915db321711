/**
 * A position port of a live feed. A master that stopped dead in a silence, or leapt after it, would trip its followers.
 * So it coasts and comes gently to rest, and is later eased back onto the samples.
 */
import { TICKS_PER_SECOND } from '../motion/time.js';
import { TICK_NANOSECONDS } from '../traces/grid.js';
import { SampleQueue } from './sample-queue.js';
import type { Wire } from './wiring.js';

const COAST_TICKS = TICKS_PER_SECOND;
/** For coming to rest, and at most for rejoining. */
const EASE_TICKS = TICKS_PER_SECOND;
/** Making up an error adds at most this part of the highest speed seen. */
const CATCH_UP_SPEED = 0.1;
/** The peak slope of a cubic from rest to rest, over its mean. */
const CUBIC_PEAK = 1.5;
const SMOOTHING_TICKS = 8;

export class FedPosition {
  readonly queue: SampleQueue;
  /** What the twin was last given. */
  counts = 0;
  /** The twin's counts less the line's, once any easing is over. */
  offsetCounts = 0;
  /** Counts a tick. */
  private velocity: number | undefined;
  private topSpeed = 0;
  private silentTicks = 0;
  private coasted = 0;
  private easing: { error: number; slope: number; ticks: number; done: number } | undefined;
  private easedCounts = 0;
  /** An analog value and a real follower's position mean something in themselves: they hold, and are never offset. */
  private readonly isTravel: boolean;

  constructor(readonly wire: Wire) {
    this.queue = new SampleQueue(wire.wrap);
    this.isTravel = !/^(ani|real)/.test(wire.port);
  }

  get isMadeUp(): boolean {
    return this.silentTicks > 0 || this.easing !== undefined;
  }

  start(): void {
    this.counts = this.lineCounts(this.queue.value);
  }

  /** Goes on from where a resumed twin has it, after an absence of unknown length. */
  resume(counts: number, velocity: number): void {
    [this.counts, this.coasted, this.velocity] = [counts, counts, this.isTravel ? velocity : 0];
    this.silentTicks = COAST_TICKS + 1;
  }

  /** Begins a tick that has no samples around it. */
  coast(): void {
    if (this.silentTicks++ === 0) this.coasted = this.counts;
    const ticksLeft = COAST_TICKS + EASE_TICKS - this.silentTicks;
    const velocity = this.isTravel && ticksLeft > 0 ? (this.velocity ?? 0) : 0;
    this.velocity = ticksLeft > 0 && ticksLeft < EASE_TICKS ? (velocity * ticksLeft) / (ticksLeft + 1) : velocity;
    this.coasted += this.velocity;
    this.easing = undefined;
  }

  /** Begins a tick that has. True if the line's travel in a silence cannot be accounted for. */
  follow(nanoseconds: number): boolean {
    const hasSlipped = this.silentTicks > 0 && this.rejoin(nanoseconds);
    const { easing } = this;
    this.easedCounts = 0;
    if (easing && easing.done < easing.ticks) {
      const s = easing.done++ / easing.ticks;
      this.easedCounts = (1 - s) * (1 - s) * (easing.error * (1 + 2 * s) + easing.slope * easing.ticks * s);
    } else this.easing = undefined;
    return hasSlipped;
  }

  /** Within the tick that has begun, in order of time. */
  countsAt(nanoseconds: number): number {
    const line = this.lineCounts(this.queue.valueAt(nanoseconds));
    return Math.round(this.silentTicks > 0 ? this.coasted : line + this.offsetCounts + this.easedCounts) || 0;
  }

  endTick(nanoseconds: number): number {
    const counts = this.countsAt(nanoseconds);
    if (this.silentTicks === 0) {
      const step = counts - this.counts;
      this.velocity = (this.velocity ?? step) + (step - (this.velocity ?? step)) / SMOOTHING_TICKS;
      this.topSpeed = Math.max(this.topSpeed, Math.abs(this.velocity));
    }
    this.counts = counts;
    return counts;
  }

  private lineCounts(value: number): number {
    return Math.round(value * this.wire.scale) || 0;
  }

  private rejoin(nanoseconds: number): boolean {
    const { queue, silentTicks, isTravel, velocity = 0 } = this;
    const { scale, wrap } = this.wire;
    const errorNow = (): number =>
      this.coasted + velocity - this.lineCounts(queue.valueAt(nanoseconds)) - this.offsetCounts;
    if (wrap !== undefined && isTravel) queue.turn(Math.round(errorNow() / (wrap * scale)));
    const error = errorNow();
    const lineSlope = queue.slope(SMOOTHING_TICKS * TICK_NANOSECONDS);
    const lineVelocity = lineSlope === undefined ? velocity : lineSlope * scale * TICK_NANOSECONDS;
    const slope = isTravel ? velocity - lineVelocity : 0;
    const speed = Math.max(this.topSpeed, Math.abs(lineVelocity), 1);
    const neededTicks = Math.ceil((CUBIC_PEAK * Math.abs(error)) / (CATCH_UP_SPEED * speed));
    this.silentTicks = 0;
    if (neededTicks <= EASE_TICKS || !isTravel) {
      this.easing = { error, slope, ticks: Math.min(EASE_TICKS, Math.max(neededTicks, silentTicks)), done: 0 };
      // After a long silence, a counter that wraps may have gone round any number of times.
      return isTravel && wrap !== undefined && silentTicks > COAST_TICKS;
    }
    // This offset makes the cubic a steady change from the twin's speed to the line's.
    const kept = Math.round(error + (slope * EASE_TICKS) / 2);
    this.offsetCounts += kept;
    this.easing = { error: error - kept, slope, ticks: EASE_TICKS, done: 0 };
    return true;
  }
}
