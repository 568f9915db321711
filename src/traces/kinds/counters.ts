/** Counters of two lines. Each takes the levels at one instant and gives the count, which starts at 0. */
import type { Notice } from '../../text/input-error.js';
import { Tally } from '../recording.js';

export interface Counter {
  count(first: number, second: number, line: number): number;
  notices(file: string, names: string): Notice[];
}

/** Counts every edge, upward when A leads. */
export class QuadratureCounter implements Counter {
  private phase: number | undefined;
  private counts = 0;
  private readonly illegal = new Tally();

  count(a: number, b: number, line: number): number {
    const phase = 2 * b + (a ^ b);
    const step = (phase - (this.phase ?? phase)) & 3;
    this.phase = phase;
    if (step === 2) this.illegal.add(line);
    else if (step !== 0) this.counts += 2 - step;
    return this.counts;
  }

  notices(file: string, names: string): Notice[] {
    const message = `${names} change together, an illegal double step with no direction, so two counts are lost; the lines may be sampled too slowly`;
    return this.illegal.report(file, message);
  }
}

/** Counts rising edges of the step line, upward while the direction line is on. */
export class StepCounter implements Counter {
  private step: number | undefined;
  private direction = 0;
  private counts = 0;
  private readonly races = new Tally();

  count(step: number, direction: number, line: number): number {
    if (step === 1 && this.step === 0) {
      this.counts += direction === 1 ? 1 : -1;
      if (direction !== this.direction) this.races.add(line);
    }
    this.step = step;
    this.direction = direction;
    return this.counts;
  }

  notices(file: string, names: string): Notice[] {
    return this.races.report(file, `${names} change together, so the step is counted in the new direction`);
  }
}
