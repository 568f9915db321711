/** Gathers what one live twin has done since its last update. With no browser it only keeps the latest parts. */
import type { LiveTwin } from '../../host/live-twin.js';
import { TICK_MILLISECONDS } from '../../motion/time.js';
import type { Recorder } from '../../twin/run.js';
import type { Simulation } from '../../twin/simulation.js';
import type { Figures, TwinEvent, Update } from '../protocol.js';
import { frameOf, Sampler, withParts } from './observe.js';

/** In one update. The latest stay. */
export const MOST_EVENTS = 200;
/** A clock that catches up after a stall can run any number of ticks between two updates. */
const MOST_SAMPLES = 5000;

export class TwinNews implements Recorder {
  private isWatched = false;
  private isSampled = false;
  private events: TwinEvent[] = [];
  private recentParts: TwinEvent[] = [];
  private sampler: Sampler | undefined;
  private latest: { figures: Figures; at: number } | undefined;

  constructor(readonly twin: LiveTwin) {
    twin.addRecorder(this);
  }

  record(simulation: Simulation): void {
    const { events } = simulation;
    if (events.length > 0) {
      this.recentParts = withParts(this.recentParts, events);
      if (this.isWatched) this.events = [...this.events, ...events].slice(-MOST_EVENTS);
    }
    if (!this.isSampled) return;
    if (!this.sampler || this.sampler.samples.line.length >= MOST_SAMPLES) this.sampler = new Sampler(simulation);
    this.sampler.record(simulation);
  }

  watch(isWatched: boolean, isSampled: boolean): void {
    this.isWatched = isWatched;
    this.isSampled = isSampled;
    if (!isWatched) this.events = [];
    if (!isSampled) this.sampler = undefined;
  }

  /** The same object for a second at a time, however many browsers ask. */
  figures(): Figures {
    const at = performance.now();
    if (!this.latest || at - this.latest.at >= 1000) this.latest = { figures: this.twin.analytics.figures(), at };
    return this.latest.figures;
  }

  take(): Update {
    const { name, info, simulation, lateness } = this.twin;
    const { events, sampler } = this;
    this.events = [];
    this.sampler = undefined;
    return {
      twin: name,
      run: info.run,
      timestamp: info.startMilliseconds + TICK_MILLISECONDS * simulation.tick,
      frame: frameOf(simulation, this.recentParts),
      events,
      samples: sampler?.samples,
      health: { latenessMilliseconds: lateness.report().currentMilliseconds, stale: simulation.stale },
    };
  }
}
