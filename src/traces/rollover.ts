import type { SampleSink } from './recording.js';

/** Undoes a counter's rollover, taking each step the shorter way round. The first reading stays as it is. */
export function unwrapping(modulus: number, sink: SampleSink): SampleSink {
  let last: number | undefined;
  let turns = 0;
  return (nanoseconds, value, line) => {
    // Counting whole turns, not adding up steps, keeps a fractional modulus from drifting.
    turns -= Math.round((value - (last ?? value)) / modulus);
    last = value;
    sink(nanoseconds, value + turns * modulus, line);
  };
}

export interface Step {
  from: number;
  to: number;
  nanoseconds: number;
  line: number;
}

const TIMES_ITS_NEIGHBOUR = 3;
const PART_OF_RANGE = 0.75;

const size = (step: Step | undefined): number => (step ? Math.abs(step.to - step.from) : 0);

export function powerOfTwoAbove(step: Step): number {
  return 2 ** Math.ceil(Math.log2(size(step) + 1));
}

/** A rollover goes against the motion beside it, and much further and faster. */
function opposes(step: Step, beside: Step): boolean {
  return (
    (step.to - step.from) * (beside.to - beside.from) < 0 &&
    size(step) > TIMES_ITS_NEIGHBOUR * size(beside) &&
    size(step) * beside.nanoseconds >= TIMES_ITS_NEIGHBOUR * size(beside) * step.nanoseconds
  );
}

/** Looks for a jump that is like a rollover among a channel's moves. */
export class JumpWatch {
  private last: Step | undefined;
  private largest: Step | undefined;

  see(step: Step): void {
    const { last } = this;
    this.last = step;
    if (last && opposes(last, step)) this.suspect(last);
    if (last && opposes(step, last)) this.suspect(step);
    // A counter resting on its boundary has no motion beside the jump.
    if (size(step) > 4000 && size(step) > powerOfTwoAbove(step) - 16) this.suspect(step);
  }

  /** The jump, if it crosses most of the channel's range. */
  found(range: number): Step | undefined {
    return size(this.largest) >= PART_OF_RANGE * range ? this.largest : undefined;
  }

  private suspect(step: Step): void {
    // The margin keeps the first of many like jumps.
    if (size(step) > 1.1 * size(this.largest)) this.largest = step;
  }
}
