/** Finds the first tick at which two runs differ. A plays a stretch, and then B plays the same one. */
import { secondsAt } from '../../motion/time.js';
import type { Simulation } from '../../twin/simulation.js';
import { type Difference, differences, isSame, type Quantity, quantitiesOf } from './quantities.js';

export const STRETCH_TICKS = 5000;

export interface ProgramPlace {
  /** Both are null once the program has ended. */
  line: number | null;
  statement: string | null;
}

export interface Parting {
  tick: number;
  time: number;
  differences: Difference[];
  a: ProgramPlace;
  b: ProgramPlace;
}

function placeAt({ definition }: Simulation, line: number): ProgramPlace {
  return { line: line || null, statement: definition.program.text.split(/\r\n|\r|\n/)[line - 1]?.trim() ?? null };
}

export class PartingFinder {
  found: Parting | null = null;
  /** The masters and axes that only one run has. */
  readonly unmatched: string[];
  private readonly ofA: Quantity[];
  private readonly ofB: Quantity[];
  private readonly values: Float64Array;
  private readonly lines = new Int32Array(STRETCH_TICKS);

  constructor(
    private readonly a: Simulation,
    private readonly b: Simulation,
  ) {
    const [ofA, ofB] = [quantitiesOf(a), quantitiesOf(b)];
    this.ofA = ofA.filter(({ name }) => ofB.some((other) => other.name === name));
    this.ofB = this.ofA.flatMap(({ name }) => ofB.find((other) => other.name === name) ?? []);
    const alone = [...ofA, ...ofB].filter(({ name }) => !this.ofA.some((other) => other.name === name));
    this.unmatched = [...new Set(alone.map(({ name }) => name.split('.')[0]))];
    this.values = new Float64Array(STRETCH_TICKS * this.ofA.length);
  }

  recordA(): void {
    if (this.found) return;
    const { ofA, values } = this;
    const slot = this.a.tick % STRETCH_TICKS;
    for (let i = 0; i < ofA.length; i++) values[slot * ofA.length + i] = ofA[i].read();
    this.lines[slot] = this.a.machine.line;
  }

  recordB(): void {
    const { a, b, ofB, values } = this;
    if (this.found || b.tick > a.tick) return;
    const slot = b.tick % STRETCH_TICKS;
    const start = slot * ofB.length;
    let same = 0;
    while (same < ofB.length && isSame(values[start + same], ofB[same].read())) same++;
    if (same === ofB.length) return;
    this.found = {
      tick: b.tick,
      time: secondsAt(b.tick),
      differences: ofB.flatMap((quantity, i) => differences(quantity, values[start + i], quantity.read())),
      a: placeAt(a, this.lines[slot]),
      b: placeAt(b, b.machine.line),
    };
  }
}
