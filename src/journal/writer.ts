/** Records a run as it goes. */
import { RELEASE } from '../twin/load/bundled.js';
import { stateHash } from '../twin/result.js';
import type { Recorder } from '../twin/run.js';
import type { Simulation } from '../twin/simulation.js';
import { encodeCheckpoint, type JournalHeader } from './checkpoint.js';
import type { RecordType } from './record.js';
import { powerUp, stateLayout, stateSeal } from './snapshot.js';
import { encodeSpan, type Span, tickCheck } from './span.js';
import type { Appender } from './store.js';

export interface WriterOptions {
  /** The marks that a resumed run carries on with. */
  marks?: Record<string, number>;
  spanTicks?: number;
  checkpointTicks?: number;
}

/** A killed process loses the span that it was filling: half a second of a live run. */
const PACED_SPAN_TICKS = 250;
const UNPACED_SPAN_TICKS = 5000;
const MOST_SPAN_ENTRIES = 1000;
const CHECKPOINT_TICKS = 30_000;
/** A run that reports a great deal gets checkpoints sooner, since retention can cut only at one. */
const CHECKPOINT_BYTES = 128 << 10;
/** A twin with a large program or cam table gets them later, so that they stay a small part of its journal. */
const SPAN_BYTES_PER_CHECKPOINT_BYTE = 4;

type Entries = Pick<Span, 'positions' | 'edges' | 'stale' | 'commands' | 'events' | 'marks'>;

export class JournalWriter implements Recorder {
  private readonly layout: string;
  private readonly marks: Record<string, number>;
  private readonly checks: Uint16Array;
  private ticks = 0;
  private entries: Entries;
  private sequence: number;
  /** The last checkpoint, and how much has been written since. */
  private checkpoint = { tick: 0, bytes: 0, bytesSince: 0 };
  private failure: unknown;
  private closing: Promise<void> | undefined;

  /** The simulation must stand where the journal ends; for a new journal, anywhere. A checkpoint is written at once. */
  constructor(
    private readonly appender: Appender,
    private readonly simulation: Simulation,
    readonly header: JournalHeader,
    private readonly options: WriterOptions = {},
  ) {
    const { sequence, tick } = appender.stored;
    if (sequence > 0 && tick !== simulation.tick)
      throw new RangeError(`the journal ends at tick ${tick}, but the simulation is at ${simulation.tick}`);
    this.sequence = sequence;
    this.layout = stateLayout(powerUp(header));
    this.marks = { ...options.marks };
    this.checks = new Uint16Array(options.spanTicks ?? (header.paced ? PACED_SPAN_TICKS : UNPACED_SPAN_TICKS));
    this.entries = this.noEntries();
    this.writeCheckpoint();
  }

  /** Ticks up to this one outlive the process. */
  get storedTick(): number {
    return this.appender.stored.tick;
  }

  /** Notes how far a subscriber has got. It is stored with the next span. */
  mark(name: string, tick: number): void {
    if (this.marks[name] === tick) return;
    this.marks[name] = tick;
    this.entries.marks = { ...this.entries.marks, [name]: tick };
  }

  ready(): Promise<void> | undefined {
    return this.appender.ready();
  }

  record(simulation: Simulation): void {
    const { outside, commands, events, tick } = simulation;
    const { entries } = this;
    this.checks[this.ticks++] = tickCheck(simulation);
    for (let i = 0; i < entries.positions.length; i++) entries.positions[i].push(outside.positions[i]);
    if (simulation.stale) this.noteStale(tick);
    let due = this.ticks === this.checks.length;
    if (outside.edges.length + commands.length + events.length > 0) {
      for (const edge of outside.edges) entries.edges.push({ tick, ...edge, positions: [...edge.positions] });
      for (const command of commands) entries.commands.push({ tick, command });
      entries.events.push(...events);
      // A command is stored at once, so that its sender can be told that it will not be forgotten.
      due ||= commands.length > 0 || entries.edges.length + entries.events.length >= MOST_SPAN_ENTRIES;
    }
    if (due) this.flush();
  }

  /** Stores the ticks so far now. Call it between ticks. */
  flush(): void {
    if (this.ticks === 0 && !this.entries.marks) return;
    this.writeSpan();
    if (this.checkpointIsDue()) this.writeCheckpoint();
  }

  close(): Promise<void> {
    return this.end(() => this.writeSpan(true));
  }

  /** Lets go as `close` does, but the journal does not say that its run has ended. */
  suspend(): Promise<void> {
    return this.end(() => this.flush());
  }

  private end(writeLast: () => void): Promise<void> {
    this.closing ??= (async () => {
      try {
        if (!this.failure) writeLast();
      } finally {
        await this.appender.close();
      }
    })();
    return this.closing;
  }

  private noteStale(tick: number): void {
    this.entries.stale ??= [];
    const last = this.entries.stale.at(-1);
    if (last?.[1] === tick - 1) last[1] = tick;
    else this.entries.stale.push([tick, tick]);
  }

  private noEntries(): Entries {
    return { positions: this.simulation.outside.positions.map(() => []), edges: [], commands: [], events: [] };
  }

  private append(type: RecordType, body: Buffer): void {
    if (this.failure) throw this.failure;
    try {
      this.appender.append({ type, sequence: ++this.sequence, tick: this.simulation.tick, body });
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }

  private writeSpan(closed?: true): void {
    const checks = this.checks.subarray(0, this.ticks);
    const body = encodeSpan({ ...this.entries, checks, hash: stateHash(this.simulation), closed });
    this.entries = this.noEntries();
    this.ticks = 0;
    this.append('span', body);
    this.checkpoint.bytesSince += body.length;
  }

  private checkpointIsDue(): boolean {
    const { tick, bytes, bytesSince } = this.checkpoint;
    const age = this.simulation.tick - tick;
    if (this.options.checkpointTicks !== undefined) return age >= this.options.checkpointTicks;
    const isOld = age >= CHECKPOINT_TICKS || bytesSince >= CHECKPOINT_BYTES;
    return isOld && bytesSince >= bytes * SPAN_BYTES_PER_CHECKPOINT_BYTE;
  }

  private writeCheckpoint(): void {
    const { header, layout, marks, simulation } = this;
    const { state, tick } = simulation;
    const [hash, seal] = [stateHash(simulation), stateSeal(state)];
    const body = encodeCheckpoint({ header, release: RELEASE, layout, state, hash, seal, marks });
    this.append('checkpoint', body);
    this.checkpoint = { tick, bytes: body.length, bytesSince: 0 };
  }
}
