/** A tick's message: what `JSON.stringify` gives for the tick without its events, written straight into bytes. */
import type { AxisTick, MasterTick, Tick } from '../../twin/tick.js';
import { AXIS_FIELDS } from '../axis-fields.js';
import { TextBytes } from '../text-bytes.js';

function keysOf<Name extends string>(...names: Name[]): Record<Name, Buffer> {
  return Object.fromEntries(names.map((name) => [name, Buffer.from(`,"${name}":`)])) as Record<Name, Buffer>;
}

const TICK = keysOf('time', 'inputs', 'outputs', 'line', 'parts', 'rejects', 'faults', 'timestamp');
const MASTER = keysOf('position', 'travel', 'speed');
const AXIS = keysOf(...AXIS_FIELDS);
const [START, MASTERS, AXES, COMMA, END_LIST, END, NULL] = [
  '{"tick":',
  ',"masters":[',
  '],"axes":[',
  ',',
  ']',
  '}',
  'null',
].map((text) => Buffer.from(text));

/** For the ticks of one run. */
export class TickEncoder extends TextBytes {
  private readonly run: Buffer;
  private readonly masterOpenings = new Map<string, Buffer>();
  private readonly axisOpenings = new Map<string, Buffer>();

  constructor(run: string) {
    super();
    this.run = Buffer.from(`,"run":${JSON.stringify(run)}`);
  }

  encode(tick: Tick, timestamp: number): Buffer {
    this.size = 0;
    this.field(START, tick.tick);
    this.field(TICK.time, tick.time);
    this.putBytes(MASTERS);
    for (let index = 0; index < tick.masters.length; index++) {
      if (index > 0) this.putBytes(COMMA);
      this.master(tick.masters[index]);
    }
    this.putBytes(AXES);
    for (let index = 0; index < tick.axes.length; index++) {
      if (index > 0) this.putBytes(COMMA);
      this.axis(tick.axes[index]);
    }
    this.putBytes(END_LIST);
    this.field(TICK.inputs, tick.inputs);
    this.field(TICK.outputs, tick.outputs);
    this.field(TICK.line, tick.line);
    this.field(TICK.parts, tick.parts);
    this.field(TICK.rejects, tick.rejects);
    this.field(TICK.faults, tick.faults);
    if (tick.stale !== undefined) this.putText(`,"stale":${tick.stale}`);
    this.putBytes(this.run);
    this.field(TICK.timestamp, timestamp);
    this.putBytes(END);
    const message = Buffer.allocUnsafe(this.size);
    this.data.copy(message, 0, 0, this.size);
    return message;
  }

  private master(master: MasterTick): void {
    this.open(this.masterOpenings, 'name', master.name);
    this.field(MASTER.position, master.position);
    this.field(MASTER.travel, master.travel);
    this.field(MASTER.speed, master.speed);
    this.putBytes(END);
  }

  private axis(axis: AxisTick): void {
    this.open(this.axisOpenings, 'axis', axis.axis);
    this.field(AXIS.command, axis.command);
    this.field(AXIS.actual, axis.actual);
    this.field(AXIS.error, axis.error);
    this.field(AXIS.velocity, axis.velocity);
    this.field(AXIS.ratio, axis.ratio);
    this.field(AXIS.master, axis.master);
    this.field(AXIS.cyclePosition, axis.cyclePosition);
    this.field(AXIS.cycle, axis.cycle);
    this.field(AXIS.status, axis.status);
    this.field(AXIS.torque, axis.torque);
    this.field(AXIS.real, axis.real);
    this.field(AXIS.residual, axis.residual);
    this.putBytes(END);
  }

  private open(openings: Map<string, Buffer>, key: string, name: string): void {
    let opening = openings.get(name);
    if (!opening) {
      opening = Buffer.from(`{"${key}":${JSON.stringify(name)}`);
      openings.set(name, opening);
    }
    this.putBytes(opening);
  }

  private field(key: Buffer, value: number | undefined): void {
    if (value === undefined) return;
    this.putBytes(key);
    if (Number.isFinite(value)) this.putNumber(value);
    else this.putBytes(NULL);
  }
}
