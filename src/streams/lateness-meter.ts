import { createHistogram } from 'node:perf_hooks';

/** How long after their deadlines the ticks ran, in wall-clock time. All zero before the first tick. */
export interface Lateness {
  ticks: number;
  meanMilliseconds: number;
  /** To three significant figures, or a microsecond. */
  p99Milliseconds: number;
  worstMilliseconds: number;
  /** The latest tick's. */
  currentMilliseconds: number;
}

/** Gathers a paced clock's lateness in a histogram, whose size does not grow with the run. */
export class LatenessMeter {
  private readonly microseconds = createHistogram({ figures: 3 });
  private ticks = 0;
  private totalMilliseconds = 0;
  private worstMilliseconds = 0;
  private currentMilliseconds = 0;
  private readonly parts: LatenessMeter[] = [];

  record(lateMilliseconds: number): void {
    const late = Math.max(0, lateMilliseconds);
    this.ticks++;
    this.totalMilliseconds += late;
    this.worstMilliseconds = Math.max(this.worstMilliseconds, late);
    this.currentMilliseconds = late;
    // The histogram takes whole numbers from 1.
    this.microseconds.record(Math.max(1, Math.round(late * 1000)));
    for (let index = 0; index < this.parts.length; index++) this.parts[index].record(late);
  }

  /** Gives a function that reports on the ticks since it was last called. */
  intervals(): () => Lateness {
    const part = new LatenessMeter();
    this.parts.push(part);
    return () => {
      const report = part.report();
      part.microseconds.reset();
      part.ticks = part.totalMilliseconds = part.worstMilliseconds = part.currentMilliseconds = 0;
      return report;
    };
  }

  report(): Lateness {
    const { ticks, worstMilliseconds, currentMilliseconds } = this;
    return {
      ticks,
      meanMilliseconds: ticks > 0 ? this.totalMilliseconds / ticks : 0,
      p99Milliseconds: ticks > 0 ? Math.min(worstMilliseconds, this.microseconds.percentile(99) / 1000) : 0,
      worstMilliseconds,
      currentMilliseconds,
    };
  }
}
