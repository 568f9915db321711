import { TICK_MILLISECONDS } from '../../motion/time.js';
import type { RunInfo } from '../../twin/sink.js';
import type { Tick, TwinEvent } from '../../twin/tick.js';
import { AXIS_FIELDS } from '../axis-fields.js';
import type { LineBuffer } from './line-buffer.js';
import { encodeSeries, pointEncoder, pointWriter } from './line-protocol.js';
import { type RolledSecond, RollUps } from './roll-ups.js';

const LINE_EVERY_TICKS = 50;

const writeAxis = pointWriter(AXIS_FIELDS);
const encodeLine = pointEncoder([
  'tick',
  'speed',
  'travel',
  'parts',
  'rejects',
  'faults',
  'line',
  'inputs',
  'outputs',
  'stale',
]);
const encodeEvent = pointEncoder(['message', 'sequence', 'good', 'reason', 'value', 'error', 'line', 'axis']);

const [AXIS, LINE] = ['axis,', 'line,'].map((start) => Buffer.from(start));

/** The lines for the history: all but the many that may expire. */
export function lastingLines(lines: LineBuffer, first: number, end: number): string {
  const lasting: string[] = [];
  for (let index = first; index < end; index++) {
    if (!lines.startsWith(index, AXIS) && !lines.startsWith(index, LINE)) lasting.push(lines.line(index));
  }
  return lasting.join('\n');
}

function changed(before: Tick, now: Tick): boolean {
  return (
    before.stale !== now.stale ||
    before.parts !== now.parts ||
    before.rejects !== now.rejects ||
    before.faults !== now.faults ||
    before.inputs !== now.inputs ||
    before.outputs !== now.outputs
  );
}

/** Turns a run's ticks, in order, into lines of the measurements `axis`, `line` and `event`, and their roll-ups. */
export class InfluxPoints {
  private readonly tags: Record<string, string>;
  private readonly lineSeries: string;
  private readonly axisSeries: Record<string, Buffer> = {};
  private readonly rollUps: RollUps;
  private previous: Tick | undefined;
  private previousHasLine = false;
  /** The wall-clock time of tick 0. It moves on where a run was resumed. */
  startMilliseconds: number;

  constructor(info: RunInfo) {
    this.startMilliseconds = info.startMilliseconds;
    this.tags = { twin: info.twin.name, run: info.run };
    this.lineSeries = encodeSeries('line', this.tags);
    this.rollUps = new RollUps(this.tags);
  }

  /** Carries on after a tick whose points are stored already. It still counts towards its second's roll-up. */
  follow(tick: Tick): void {
    this.rollUps.add(tick, this.stamp(tick.tick));
    this.skip(tick);
  }

  /** The same for a tick whose stamp is not known, and which is therefore in no roll-up. */
  skip(tick: Tick): void {
    this.previous = tick;
    this.previousHasLine = true;
  }

  /** Adds the tick's lines to `lines`. */
  next(tick: Tick, lines: LineBuffer): void {
    const milliseconds = this.stamp(tick.tick);
    for (const axis of tick.axes) {
      this.axisSeries[axis.axis] ??= Buffer.from(encodeSeries('axis', { ...this.tags, axis: axis.axis }));
      writeAxis(lines, this.axisSeries[axis.axis], axis, milliseconds);
    }
    this.previousHasLine = !this.previous || tick.tick % LINE_EVERY_TICKS === 0 || changed(this.previous, tick);
    this.previous = tick;
    if (this.previousHasLine) lines.add(this.line(tick));
    for (let slot = 0; slot < tick.events.length; slot++) lines.add(this.event(tick.events[slot], slot));
    const second = this.rollUps.add(tick, milliseconds);
    if (second) for (const line of second.lines) lines.add(line);
  }

  /** The roll-ups that `next` has held back, because they may lack some of their ticks. */
  cutSeconds(): RolledSecond[] {
    return this.rollUps.cutSeconds();
  }

  /** The `line` point of the last tick, unless it has one already. */
  last(): string[] {
    return this.previous && !this.previousHasLine ? [this.line(this.previous)] : [];
  }

  /** `slot` is the event's place among those of its tick. Without it, one would overwrite another. */
  event(event: TwinEvent, slot: number): string {
    const series = encodeSeries('event', { ...this.tags, kind: event.kind, type: event.type, slot: String(slot) });
    const good = event.good === undefined ? undefined : Number(event.good);
    return encodeEvent(series, { ...event, good }, this.stamp(event.tick));
  }

  private line({ tick, masters, parts, rejects, faults, line, inputs, outputs, stale }: Tick): string {
    const { speed, travel } = masters.at(0) ?? {};
    const fields = { tick, speed, travel, parts, rejects, faults, line, inputs, outputs, stale: stale ? 1 : 0 };
    return encodeLine(this.lineSeries, fields, this.stamp(tick));
  }

  private stamp(tick: number): number {
    return this.startMilliseconds + TICK_MILLISECONDS * tick;
  }
}
