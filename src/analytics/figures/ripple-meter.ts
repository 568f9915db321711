/** The ripple in a master's speed, as its port sees it. A tone that comes once in a fixed travel is a wheel or a roll. */
import { secondsAt, TICKS_PER_SECOND } from '../../motion/time.js';
import { findTones, stepGain } from './ripple-peaks.js';
import { powerSpectrum } from './spectrum.js';

export interface RippleTone {
  hertz: number;
  /** The swing of the position and of the speed to each side, and the latter as a share of the speed. */
  amplitude: number;
  speedAmplitude: number;
  share: number | null;
  /** The travel in which it repeats; null if the speed was not steady. */
  wavelength: number | null;
}

export interface RippleFigures {
  master: string;
  unit: string;
  /** Over the seconds analysed: those at the speed that was held longest, or all if none was `steady`. */
  speed: number;
  seconds: number;
  steady: boolean;
  tones: RippleTone[];
  /** The largest swing of speed in bands a sixth of an octave wide. */
  spectrum: { hertz: number; speedAmplitude: number }[];
}

/** 16 s, which tells tones from 0.2 Hz up. */
const BLOCK_TICKS = 8192;
const LEAST_TICKS = 256;
/** A long run is sampled: after the first blocks, one in so many. */
const FIRST_BLOCKS = 8;
const THINNING = 16;
const SAME_SPEED = 0.03;
const BAND = 2 ** (1 / 6);
/** The bands are the same in every run, so that spectra can be laid over each other. */
const FIRST_BIN = 3;

/** The sum over blocks. */
class Pile {
  blocks = 0;
  ticks = 0;
  travel = 0;
  readonly power = new Float64Array(BLOCK_TICKS / 2);

  get step(): number {
    return this.travel / this.ticks;
  }

  add(steps: Float64Array, power: Float64Array | undefined): void {
    this.blocks++;
    this.ticks += steps.length;
    this.travel += mean(steps) * steps.length;
    if (power) for (let bin = 0; bin < power.length; bin++) this.power[bin] += power[bin];
  }
}

function mean(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

const isNear = (step: number, other: number): boolean => Math.abs(step - other) <= SAME_SPEED * Math.abs(other);

function isSteady(steps: Float64Array): boolean {
  const [whole, quarter] = [mean(steps), steps.length >> 2];
  return whole !== 0 && [0, 1, 2, 3].every((n) => isNear(mean(steps.subarray(n * quarter, (n + 1) * quarter)), whole));
}

function spectrumOf(steps: Float64Array): Float64Array | undefined {
  return steps.every((step) => step === steps[0]) ? undefined : powerSpectrum(steps, BLOCK_TICKS);
}

export class RippleMeter {
  private readonly steps = new Float64Array(BLOCK_TICKS);
  /** Below 0 while blocks are being left out. */
  private filled = 0;
  /** The longest block that a silence cut short, which serves until there is a whole one. */
  private fragment = new Float64Array(0);
  private readonly all = new Pile();
  private present = new Pile();
  private longest = this.present;

  constructor(
    readonly signal: number,
    private count: number,
    private readonly source: { master: string; unit: string; countsPerUnit: number; sign: number },
  ) {}

  record(count: number): void {
    if (this.filled >= 0) this.steps[this.filled] = count - this.count;
    this.count = count;
    if (++this.filled === BLOCK_TICKS) this.closeBlock();
  }

  /** For a tick whose step is made up. No block spans it. */
  skip(count: number): void {
    if (this.filled > this.fragment.length) this.fragment = this.steps.slice(0, this.filled);
    this.count = count;
    this.filled = Math.min(0, this.filled + 1);
  }

  figures(): RippleFigures | null {
    let steady = this.longest.blocks > 0;
    let pile = steady ? this.longest : this.all;
    if (pile.blocks === 0) {
      const steps = this.filled > this.fragment.length ? this.steps.subarray(0, this.filled) : this.fragment;
      if (steps.length < LEAST_TICKS) return null;
      steady = isSteady(steps);
      pile = new Pile();
      pile.add(steps, spectrumOf(steps));
    }
    const { master, unit, countsPerUnit, sign } = this.source;
    const speed = (pile.step * TICKS_PER_SECOND * sign) / countsPerUnit + 0;
    const power = pile.power.map((sum) => sum / pile.blocks);
    const stretch = (BLOCK_TICKS * pile.blocks) / pile.ticks;
    const lobe = Math.ceil(2 * stretch);
    const tones = findTones(power, lobe).map(({ hertz, amplitudeCounts }) => {
      const amplitude = amplitudeCounts / countsPerUnit;
      const speedAmplitude = 2 * Math.PI * hertz * amplitude;
      const share = speed === 0 ? null : speedAmplitude / Math.abs(speed);
      return { hertz, amplitude, speedAmplitude, share, wavelength: steady ? Math.abs(speed) / hertz : null };
    });
    const spectrum: RippleFigures['spectrum'] = [];
    for (let from = FIRST_BIN, to = 0; from < power.length; from = to) {
      to = Math.min(power.length, Math.ceil(from * BAND));
      if (from <= lobe) continue;
      const hertz = (((from + to - 1) / 2) * TICKS_PER_SECOND) / BLOCK_TICKS;
      // The top bin of a Hann window holds two thirds of a tone.
      const step = Math.sqrt(1.5 * stretch * Math.max(...power.subarray(from, to)));
      const speedAmplitude = (2 * Math.PI * hertz * step) / stepGain(hertz) / countsPerUnit;
      spectrum.push({ hertz: Number(hertz.toPrecision(4)), speedAmplitude: Number(speedAmplitude.toPrecision(3)) });
    }
    return { master, unit, speed, seconds: secondsAt(pile.ticks), steady, tones, spectrum };
  }

  private closeBlock(): void {
    const { steps } = this;
    const power = spectrumOf(steps);
    this.all.add(steps, power);
    this.filled = this.all.blocks < FIRST_BLOCKS ? 0 : -(THINNING - 1) * BLOCK_TICKS;
    if (!isSteady(steps)) return;
    if (this.present.blocks > 0 && !isNear(mean(steps), this.present.step)) this.present = new Pile();
    this.present.add(steps, power);
    if (this.present.blocks >= this.longest.blocks) this.longest = this.present;
  }
}
