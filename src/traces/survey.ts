import { InputError, type Notice } from '../text/input-error.js';
import type { Binding } from './bindings.js';
import { scaleHint } from './checks/scale-hint.js';
import { adviceOnOrder, TimingWatch } from './checks/timing-watch.js';
import { ValueWatch } from './checks/value-watch.js';
import { tickCovering } from './grid.js';
import { Levels } from './kinds/levels.js';
import { readBindings } from './kinds/read-bindings.js';
import { distinct, quote, type Recording } from './recording.js';

const MOST_EDGES_IN_A_TICK = 256;
const LONGEST_DAYS = 100;

/** Checks one bound channel from end to end, and keeps its outline. */
export class ChannelSurvey {
  samples = 0;
  first = 0;
  firstLine = 0;
  lastLine = 0;
  lastNanoseconds = 0;
  private last = 0;
  private edgeTick = 0;
  private edgesInTick = 0;
  private readonly timing = new TimingWatch();
  /** Of the file's own readings: for a velocity, not its integral. */
  private readonly readings = new ValueWatch();
  private readonly levels: Levels;
  private readonly name: string;

  constructor(
    private readonly file: string,
    readonly binding: Binding,
    private readonly speed = 1,
  ) {
    this.name = quote(binding.channel.name, 160);
    this.levels = new Levels(file, binding.channel, `the input ${binding.port}`);
  }

  see(nanoseconds: number, value: number, line: number, velocity?: number): void {
    if (this.samples++ === 0) [this.first, this.last, this.firstLine] = [value, value, line];
    if (nanoseconds < this.lastNanoseconds)
      this.refuse(
        `time goes back by ${(this.lastNanoseconds - nanoseconds) / 1e9} s; ${adviceOnOrder(this.samples === 2)}`,
        line,
      );
    if (nanoseconds > LONGEST_DAYS * 86_400e9)
      this.refuse(`the row is past the limit of ${LONGEST_DAYS} days after the first; check --time-unit`, line);
    this.timing.see(nanoseconds, line);
    this.readings.see(nanoseconds, velocity ?? value, line);
    if (this.binding.kind === 'input') this.seeLevel(nanoseconds, value, line);
    else this.seePosition(value, line);
    this.last = value;
    this.lastLine = line;
    this.lastNanoseconds = nanoseconds;
  }

  finish(): Notice[] {
    const { file, name, readings, binding } = this;
    const { port, wrap, second } = binding;
    if (this.samples === 0) this.refuse(`${second ? `${name} or ${quote(second.name, 160)}` : name} holds no values`);
    const notices = [
      ...binding.notices,
      ...this.timing.notices(file, binding.kind === 'input' || second !== undefined),
      ...this.levels.notices(),
    ];
    if (binding.kind === 'input' || second) return notices;
    if (binding.as === 'position' && wrap === undefined) notices.push(...readings.rollovers(file, name, port));
    const hint = scaleHint(binding, readings.fractional);
    return [...notices, ...readings.dropouts(file, name), ...(hint ? [{ file, message: hint }] : [])];
  }

  private seePosition(value: number, line: number): void {
    const { port, scale = 1, wrap } = this.binding;
    const { least, most } = this.readings;
    if (!(Math.max(Math.abs(value), Math.abs(value * scale)) <= Number.MAX_SAFE_INTEGER))
      this.refuse(
        `${Number.isFinite(value) ? value : 'the position'} in ${this.name} is too large to count exactly`,
        line,
      );
    if (wrap !== undefined && most - least > wrap)
      this.refuse(
        `${this.name} runs from ${least} to ${most}, further than --wrap ${port}=${wrap} allows; the modulus is in the file's units`,
        line,
      );
  }

  private seeLevel(nanoseconds: number, value: number, line: number): void {
    this.levels.read(value, line);
    if (value === this.last) return;
    const tick = tickCovering(nanoseconds / this.speed);
    this.edgesInTick = tick === this.edgeTick ? this.edgesInTick + 1 : 1;
    this.edgeTick = tick;
    if (this.edgesInTick <= MOST_EDGES_IN_A_TICK) return;
    const flag = this.speed > 1 ? '--trace-speed' : '--time-unit';
    this.refuse(`${this.name} changes more than ${MOST_EDGES_IN_A_TICK} times in one tick; check ${flag}`, line);
  }

  private refuse(reason: string, line?: number): never {
    throw new InputError(reason, { file: this.file, line });
  }
}

/** Reads the whole file once, so that a bad row is reported before a run starts. */
export async function survey(
  recording: Recording,
  bindings: readonly Binding[],
  speed = 1,
): Promise<{ channels: ChannelSurvey[]; notices: Notice[] }> {
  const channels = bindings.map((binding) => new ChannelSurvey(recording.file, binding, speed));
  const taps = channels.map((each) => ({ binding: each.binding, sink: each.see.bind(each) }));
  const notices = [...recording.notices];
  for await (const _ of readBindings(recording, taps, notices));
  notices.push(...channels.flatMap((each) => each.finish()));
  return { channels, notices: distinct(notices) };
}
