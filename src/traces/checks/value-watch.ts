import type { Notice } from '../../text/input-error.js';
import { Tally } from '../recording.js';
import { JumpWatch, powerOfTwoAbove, type Step } from '../rollover.js';

const MOST_ZERO_ROWS = 50;
const LEAST_FROZEN_ROWS = 2;
const TIMES_THE_LAST_STEP = 8;

/** Watches the values of one channel for jumps like a rollover and for dropouts, and keeps their outline. */
export class ValueWatch {
  samples = 0;
  first = 0;
  last = 0;
  least = Number.POSITIVE_INFINITY;
  most = Number.NEGATIVE_INFINITY;
  fractional = false;
  /** Whether it holds nothing but 0 and one other value. */
  isLevel = true;
  private onValue = 0;
  private lastNanoseconds = 0;
  private lastMove = 0;
  private lastSpeed = 0;
  private movedNanoseconds = 0;
  private movingRows = 0;
  private heldRows = 0;
  private heldLine = 0;
  private fall: Step | undefined;
  private largestFall = 0;
  private readonly zeros = new Tally();
  private readonly freezes = new Tally();
  private readonly jumps = new JumpWatch();

  see(nanoseconds: number, value: number, line: number): void {
    if (this.samples++ === 0) [this.first, this.last] = [value, value];
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
    this.fractional ||= !Number.isInteger(value);
    this.onValue ||= value;
    if (value !== 0 && value !== this.onValue) this.isLevel = false;
    if (value !== this.last) this.seeMove(nanoseconds, value, line);
    else if (this.heldRows++ === 0) this.heldLine = line;
    this.last = value;
    this.lastNanoseconds = nanoseconds;
  }

  dropouts(file: string, name: string): Notice[] {
    if (this.isLevel) return [];
    return [
      ...this.zeros.report(file, `${name} falls to 0 and comes back, like a dropout; it is used as it stands`),
      ...this.freezes.report(file, `${name} freezes and then catches up, like a dropout; it is used as it stands`),
    ];
  }

  rollovers(file: string, name: string, port: string): Notice[] {
    const jump = this.jumps.found(this.most - this.least);
    if (!jump) return [];
    const size = Math.abs(jump.to - jump.from);
    if (this.isLevel && this.most - this.least < 255) return [];
    if (jump.from * jump.to === 0 && size <= 1.25 * this.largestFall) return [];
    const moduli = [360, ...(this.fractional ? [] : [powerOfTwoAbove(jump)]), 10 ** Math.ceil(Math.log10(size))];
    const fitting = moduli.filter((each) => size > 0.9 * each && this.most - this.least <= each);
    const modulus = fitting.length > 0 ? Math.min(...fitting) : 'MODULUS';
    const message = `${name} jumps from ${jump.from} to ${jump.to}, which is followed as real motion; if the counter rolls over, give --wrap ${port}=${modulus}`;
    return [{ file, line: jump.line, message }];
  }

  private seeMove(nanoseconds: number, value: number, line: number): void {
    const step = { from: this.last, to: value, nanoseconds: nanoseconds - this.lastNanoseconds, line };
    const move = value - this.last;
    const { fall, heldRows } = this;
    this.jumps.see(step);
    if (fall && heldRows < MOST_ZERO_ROWS && Math.abs(value - fall.from) < Math.abs(fall.from) / 2) {
      this.zeros.add(fall.line);
      this.largestFall = Math.max(this.largestFall, Math.abs(fall.from));
    } else if (heldRows >= LEAST_FROZEN_ROWS && this.movingRows >= 3) {
      // A line that really stopped would not make up the distance in one row.
      const madeUp = move / (this.lastSpeed * (nanoseconds - this.movedNanoseconds));
      if (madeUp > 0.7 && madeUp < 1.5) this.freezes.add(this.heldLine);
    }
    const sudden = this.lastMove !== 0 && Math.abs(move) > TIMES_THE_LAST_STEP * Math.abs(this.lastMove);
    this.fall = value === 0 && sudden ? step : undefined;
    this.movingRows = heldRows === 0 ? this.movingRows + 1 : 1;
    this.heldRows = 0;
    this.lastMove = move;
    this.lastSpeed = move / step.nanoseconds;
    this.movedNanoseconds = nanoseconds;
  }
}
