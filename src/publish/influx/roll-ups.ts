/** Sums up each second of the wall clock, so that a dashboard of a whole shift need not read every tick. */
import { AXIS_STATUS } from '../../motion/axis.js';
import { TICK_MILLISECONDS } from '../../motion/time.js';
import type { AxisTick, Tick } from '../../twin/tick.js';
import { encodeSeries, pointEncoder } from './line-protocol.js';

/** The lines of `axis_1s` and `line_1s` for one second. */
export interface RolledSecond {
  /** The second's start, which is its stamp. */
  milliseconds: number;
  ticks: number;
  lines: string[];
}

type Fields = Record<string, number>;

const SECOND_MILLISECONDS = 1000;
const STATUS_BITS = Object.entries(AXIS_STATUS);

const encode = (series: string, fields: Fields, milliseconds: number): string =>
  pointEncoder(Object.keys(fields))(series, fields, milliseconds);

class Spread {
  private min = Infinity;
  private max = -Infinity;
  private sum = 0;
  private count = 0;

  /** Passes over what a raw point leaves out. */
  add(value: number | undefined): void {
    if (value === undefined || !Number.isFinite(value)) return;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    this.sum += value;
    this.count++;
  }

  fields(name: string): Fields {
    const { min, max, sum, count } = this;
    if (count === 0) return {};
    // Rounding in the sum must not put the mean of a constant beside it.
    return { [`${name}_min`]: min, [`${name}_max`]: max, [`${name}_mean`]: Math.min(max, Math.max(min, sum / count)) };
  }
}

class AxisSecond {
  private readonly spreads = {
    command: new Spread(),
    actual: new Spread(),
    error: new Spread(),
    velocity: new Spread(),
    ratio: new Spread(),
    torque: new Spread(),
    residual: new Spread(),
  };
  /** A second has few different statuses, so their bits are taken apart once, at its end. */
  private readonly statuses: { status: number; ticks: number }[] = [];

  add(axis: AxisTick): void {
    const { spreads, statuses } = this;
    spreads.command.add(axis.command);
    spreads.actual.add(axis.actual);
    spreads.error.add(axis.error);
    spreads.velocity.add(axis.velocity);
    spreads.ratio.add(axis.ratio);
    spreads.torque.add(axis.torque);
    spreads.residual.add(axis.residual);
    const latest = statuses.at(-1);
    if (latest?.status === axis.status) latest.ticks++;
    else statuses.push({ status: axis.status, ticks: 1 });
  }

  fields(ticks: number): Fields {
    const fields: Fields = { ticks, status_any: this.statuses.reduce((any, { status }) => any | status, 0) };
    for (const [name, spread] of Object.entries(this.spreads)) Object.assign(fields, spread.fields(name));
    for (const [name, bit] of STATUS_BITS) {
      fields[name] = this.statuses.reduce((on, each) => on + (each.status & bit ? each.ticks : 0), 0) / ticks;
    }
    return fields;
  }
}

class Second {
  private readonly axes: AxisSecond[];
  private readonly speed = new Spread();
  private ticks = 0;
  private staleTicks = 0;

  constructor(
    readonly milliseconds: number,
    /** Whether the run has no earlier tick in this second. */
    readonly hasItsStart: boolean,
    public last: Tick,
  ) {
    this.axes = last.axes.map(() => new AxisSecond());
  }

  add(tick: Tick): void {
    for (let index = 0; index < this.axes.length; index++) this.axes[index].add(tick.axes[index]);
    this.speed.add(tick.masters.at(0)?.speed);
    if (tick.stale) this.staleTicks++;
    this.ticks++;
    this.last = tick;
  }

  roll(tags: Record<string, string>): RolledSecond {
    const { milliseconds, ticks } = this;
    const { axes, parts, rejects, faults } = this.last;
    const lines = axes.map(({ axis }, index) =>
      encode(encodeSeries('axis_1s', { ...tags, axis }), this.axes[index].fields(ticks), milliseconds),
    );
    const totals = { parts, good: parts - rejects, rejects, faults };
    const line = { ticks, ...this.speed.fields('speed'), ...totals, stale: this.staleTicks / ticks };
    return { milliseconds, ticks, lines: [...lines, encode(encodeSeries('line_1s', tags), line, milliseconds)] };
  }
}

/** Takes a run's ticks in order, from anywhere in it and with holes. */
export class RollUps {
  private second: Second | undefined;
  private readonly cut: RolledSecond[] = [];

  constructor(private readonly tags: Record<string, string>) {}

  /** Gives the second before this tick's, if the tick ends it and all of it was seen. */
  add(tick: Tick, milliseconds: number): RolledSecond | undefined {
    const { second } = this;
    const follows = second?.last.tick === tick.tick - 1;
    if (follows && milliseconds - second.milliseconds < SECOND_MILLISECONDS) return void second.add(tick);

    const start = Math.floor(milliseconds / SECOND_MILLISECONDS) * SECOND_MILLISECONDS;
    this.second = new Second(start, follows || tick.tick === 1 || milliseconds - start < TICK_MILLISECONDS, tick);
    this.second.add(tick);
    if (!second) return undefined;
    const rolled = second.roll(this.tags);
    if (follows && second.hasItsStart) return rolled;
    this.cut.push(rolled);
    return undefined;
  }

  /** The seconds of which the run may have more ticks than were seen here. The last one always is such. */
  cutSeconds(): RolledSecond[] {
    return this.second ? [...this.cut, this.second.roll(this.tags)] : [];
  }
}
