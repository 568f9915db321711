import { InputError, type Notice } from '../text/input-error.js';
import type { Binding } from './bindings.js';
import { tickCovering } from './grid.js';
import { quote, type Recording, Tally } from './recording.js';
import { JumpWatch, powerOfTwoAbove } from './rollover.js';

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
  private least = Number.POSITIVE_INFINITY;
  private most = Number.NEGATIVE_INFINITY;
  private fractional = false;
  private onValue: number | undefined;
  private edgeTick = 0;
  private edgesInTick = 0;
  private readonly repeats = new Tally();
  private readonly jumps = new JumpWatch();
  private readonly name: string;

  constructor(
    private readonly file: string,
    readonly binding: Binding,
  ) {
    this.name = quote(binding.channel.name, 160);
  }

  see(nanoseconds: number, value: number, line: number): void {
    if (this.samples++ === 0) [this.first, this.last, this.firstLine] = [value, value, line];
    else if (nanoseconds === this.lastNanoseconds) this.repeats.add(line);
    if (nanoseconds < this.lastNanoseconds)
      this.refuse(
        `time goes back by ${(this.lastNanoseconds - nanoseconds) / 1e9} s; sort the rows, or give --period to do without the time column`,
        line,
      );
    if (nanoseconds > LONGEST_DAYS * 86_400e9)
      this.refuse(`the row is past the limit of ${LONGEST_DAYS} days after the first; check --time-unit`, line);
    if (this.binding.kind === 'input') this.seeLevel(nanoseconds, value, line);
    else this.seePosition(nanoseconds, value, line);
    this.last = value;
    this.lastLine = line;
    this.lastNanoseconds = nanoseconds;
  }

  finish(): Notice[] {
    const { file, name, onValue } = this;
    const { port, scale, wrap } = this.binding;
    if (this.samples === 0) this.refuse(`${name} holds no values`);
    const notices = this.repeats.report(
      file,
      'the time repeats, so the rows count as one instant; --period spaces rows evenly',
    );
    const jump = wrap === undefined ? this.jumps.found(this.most - this.least) : undefined;
    if (jump) {
      const binary = powerOfTwoAbove(jump);
      const modulus = !this.fractional && Math.abs(jump.to - jump.from) > 0.9 * binary ? binary : 'MODULUS';
      notices.push({
        file,
        line: jump.line,
        message: `${name} jumps from ${jump.from} to ${jump.to}, which is followed as real motion; if the counter rolls over, give --wrap ${port}=${modulus}`,
      });
    }
    if (this.fractional && scale === undefined)
      notices.push({
        file,
        message: `${name} has fractions, which are rounded to whole counts; if it is in other units, give --scale ${port}=COUNTS_PER_UNIT`,
      });
    if (onValue !== undefined && onValue !== 1) notices.push({ file, message: `${onValue} in ${name} is taken as on` });
    return notices;
  }

  private seePosition(nanoseconds: number, value: number, line: number): void {
    const { port, scale = 1, wrap } = this.binding;
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
    this.fractional ||= !Number.isInteger(value);
    if (Math.max(Math.abs(value), Math.abs(value * scale)) > Number.MAX_SAFE_INTEGER)
      this.refuse(`${value} in ${this.name} is too large to count exactly`, line);
    if (wrap !== undefined && this.most - this.least > wrap)
      this.refuse(
        `${this.name} runs from ${this.least} to ${this.most}, further than --wrap ${port}=${wrap} allows; the modulus is in the file's units`,
        line,
      );
    if (value !== this.last)
      this.jumps.see({ from: this.last, to: value, nanoseconds: nanoseconds - this.lastNanoseconds, line });
  }

  private seeLevel(nanoseconds: number, value: number, line: number): void {
    if (value !== 0) this.onValue ??= value;
    if (value !== 0 && value !== this.onValue)
      this.refuse(
        `${this.name} holds both ${this.onValue} and ${value}, but the input ${this.binding.port} needs 0 for off and one value for on`,
        line,
      );
    if (value === this.last) return;
    const tick = tickCovering(nanoseconds);
    this.edgesInTick = tick === this.edgeTick ? this.edgesInTick + 1 : 1;
    this.edgeTick = tick;
    if (this.edgesInTick > MOST_EDGES_IN_A_TICK)
      this.refuse(`${this.name} changes more than ${MOST_EDGES_IN_A_TICK} times in one tick; check --time-unit`, line);
  }

  private refuse(reason: string, line?: number): never {
    throw new InputError(reason, { file: this.file, line });
  }
}

/** Reads the whole file once, so that a bad row is reported before a run starts. */
export async function survey(
  recording: Recording,
  bindings: readonly Binding[],
): Promise<{ channels: ChannelSurvey[]; notices: Notice[] }> {
  const channels = bindings.map((binding) => new ChannelSurvey(recording.file, binding));
  const taps = channels.map((each) => ({ channel: each.binding.channel, sink: each.see.bind(each) }));
  const notices = [...recording.notices];
  for await (const _ of recording.read(taps, notices));
  notices.push(...channels.flatMap((each) => each.finish()));
  // Channels that share a time column have the same things to say of it.
  return { channels, notices: [...new Map(notices.map((each) => [`${each.line} ${each.message}`, each])).values()] };
}
