/** Runs a journal's twin again on its recorded inputs, through the one pipeline, and compares every tick as it goes. */
import { secondsAt } from '../motion/time.js';
import { InputError, type Notice } from '../text/input-error.js';
import type { Feed, FeedSample } from '../twin/feed.js';
import { stateHash } from '../twin/result.js';
import { type Recorder, type RunOptions, runSimulation } from '../twin/run.js';
import type { Command } from '../twin/schema/command.js';
import type { Simulation } from '../twin/simulation.js';
import type { TwinEvent } from '../twin/tick.js';
import type { JournalHeader } from './checkpoint.js';
import { type Divergence, eventDifference } from './comparison.js';
import { type Opening, openAt } from './opening.js';
import type { JournalEntry } from './reader.js';
import { type Span, tickCheck } from './span.js';
import { JournalDamage, type JournalStore } from './store.js';

export type ReplayOptions = Omit<RunOptions, 'feed'>;

/** A span that is waiting to be played, with how far each of its lists has been. */
interface Playing {
  span: Span;
  firstTick: number;
  lastTick: number;
  header: JournalHeader;
  edges: number;
  stale: number;
  commands: number;
  events: number;
}

const NONE: readonly never[] = [];

export class Replay {
  /** It starts at a checkpoint, which may be before the tick that was asked for. */
  simulation: Simulation;
  /** The header that holds for the tick last played. */
  header: JournalHeader;
  /** The latest marks read so far. */
  readonly marks: Record<string, number>;
  readonly notices: Notice[];
  /** The outcomes that the journal holds for the tick last played. */
  recordedEvents: readonly TwinEvent[] = NONE;
  divergence: Divergence | undefined;
  /** What ended the journal early. It is known a little before the replay gets there. */
  damage: JournalDamage | undefined;
  /** Whether the last record read says that its writer closed the journal. */
  closed = false;

  private readonly entries: AsyncGenerator<JournalEntry, void>;
  private readonly queue: Playing[] = [];
  private latestHeader: JournalHeader;
  private loadedTick: number;
  private exhausted = false;
  private forked: { tick: number; commands: readonly Command[] } | undefined;
  /** The first tick that is not compared. */
  private comparedBefore = Number.POSITIVE_INFINITY;

  constructor({ simulation, checkpoint, entries, notices }: Opening) {
    this.simulation = simulation;
    this.header = checkpoint.header;
    this.latestHeader = checkpoint.header;
    this.marks = { ...checkpoint.marks };
    this.entries = entries;
    this.notices = notices;
    this.loadedTick = simulation.tick;
  }

  /** Starts from the last checkpoint at or before `tick`; by default, from the first. Close it after use. */
  static async open(store: JournalStore, tick = 0): Promise<Replay> {
    return new Replay(await openAt(store, tick));
  }

  /** Whether every tick of the journal has been played. */
  get finished(): boolean {
    return this.exhausted && this.simulation.tick === this.loadedTick;
  }

  /**
   * Departs from the recording: the commands are carried out at `tick`, which is yet to be played, as a scenario's event
   * at that time would be. The recorded inputs and commands go on. Throws an `InputError` for a command that is refused.
   */
  fork(tick: number, commands: readonly Command[]): void {
    if (tick <= this.simulation.tick && commands.length > 0)
      throw new InputError(`the replay is already at ${secondsAt(this.simulation.tick)} s`);
    this.forked = { tick, commands: commands.map((command) => this.simulation.check(command)) };
    this.comparedBefore = tick;
  }

  /** Plays on to `through` or to the journal's end. It closes the recorders and sinks, and can be called again. */
  async run({ recorders = [], signal, ...options }: ReplayOptions = {}): Promise<void> {
    const { simulation } = this;
    const end = new AbortController();
    await this.load(simulation.tick);
    if (this.finished) end.abort();
    const feed: Feed = {
      start: this.header.feed ?? { signals: [], positions: [], inputs: [], levels: [] },
      ticks: undefined,
      // One tick further, so that the last tick is known to be the last when it is played.
      ready: (tick) => (tick < this.loadedTick || this.exhausted ? undefined : this.load(tick)),
      read: (tick, sample) => this.supply(tick, sample),
      close: async () => {},
    };
    const comparer: Recorder = {
      record: () => {
        this.compare();
        if (this.finished) end.abort();
      },
    };
    await runSimulation(simulation, {
      ...options,
      feed,
      recorders: [comparer, ...recorders],
      signal: signal ? AbortSignal.any([signal, end.signal]) : end.signal,
    });
  }

  async close(): Promise<void> {
    await this.entries.return();
  }

  private async load(tick: number): Promise<void> {
    try {
      while (this.loadedTick <= tick && !this.exhausted) {
        const { value } = await this.entries.next();
        if (value) this.take(value);
        else this.exhausted = true;
      }
    } catch (error) {
      if (!(error instanceof JournalDamage)) throw error;
      this.damage = error;
      this.exhausted = true;
    }
  }

  private take(entry: JournalEntry): void {
    this.closed = entry.type === 'span' && entry.span.closed === true;
    if (entry.type === 'checkpoint') {
      this.latestHeader = entry.checkpoint.header;
      Object.assign(this.marks, entry.checkpoint.marks);
      return;
    }
    const { span, tick } = entry;
    if (span.positions.length !== this.simulation.outside.positions.length)
      throw new JournalDamage(`record ${entry.sequence} does not have the positions that its checkpoint names`);
    Object.assign(this.marks, span.marks);
    if (tick === this.loadedTick) return;
    const firstTick = this.loadedTick + 1;
    this.queue.push({
      span,
      firstTick,
      lastTick: tick,
      header: this.latestHeader,
      edges: 0,
      stale: 0,
      commands: 0,
      events: 0,
    });
    this.loadedTick = tick;
  }

  private supply(tick: number, sample: FeedSample): void {
    const playing = this.queue[0];
    const { positions, edges, commands, stale = NONE } = playing.span;
    this.header = playing.header;
    for (let i = 0; i < positions.length; i++) sample.positions[i] = positions[i][tick - playing.firstTick];
    while (playing.stale < stale.length && stale[playing.stale][1] < tick) playing.stale++;
    sample.stale = playing.stale < stale.length && stale[playing.stale][0] <= tick;
    while (playing.edges < edges.length && edges[playing.edges].tick <= tick) sample.edges.push(edges[playing.edges++]);
    while (playing.commands < commands.length && commands[playing.commands].tick <= tick)
      this.command(tick, commands[playing.commands++].command);
    if (this.forked?.tick === tick) for (const command of this.forked.commands) this.simulation.queue(command);
  }

  private command(tick: number, command: Command): void {
    try {
      this.simulation.queue(command);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const reason = `a recorded command is refused: ${error.reason}`;
      if (tick < this.comparedBefore) this.diverge(tick, reason);
      else if (this.notices.length < 100) this.notices.push({ message: `at ${secondsAt(tick)} s ${reason}` });
    }
  }

  private diverge(tick: number, reason: string): void {
    this.divergence ??= { tick, reason };
    this.comparedBefore = 0;
  }

  private compare(): void {
    const { simulation } = this;
    const { tick } = simulation;
    const playing = this.queue[0];
    const { events, checks, hash } = playing.span;
    const first = playing.events;
    while (playing.events < events.length && events[playing.events].tick <= tick) playing.events++;
    this.recordedEvents = playing.events > first ? events.slice(first, playing.events) : NONE;
    if (tick === playing.lastTick) this.queue.shift();
    if (tick >= this.comparedBefore) return;

    const inEvents =
      this.recordedEvents.length + simulation.events.length > 0 &&
      eventDifference(this.recordedEvents, simulation.events);
    if (inEvents) this.diverge(tick, inEvents);
    else if (checks[tick - playing.firstTick] !== tickCheck(simulation))
      this.diverge(tick, 'a position, an input or an output is not as recorded');
    else if (tick === playing.lastTick && stateHash(simulation) !== hash)
      this.diverge(
        tick,
        `a variable or a parameter is not as recorded, since tick ${playing.firstTick} at the earliest`,
      );
  }
}
