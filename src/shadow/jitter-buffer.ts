/** Takes messages as they come, and gives ticks a stated delay later. It does no I/O and reads no clock. */
import { TICK_NANOSECONDS } from '../traces/grid.js';
import { quote } from '../traces/recording.js';
import type { FeedSample, FeedStart } from '../twin/feed.js';
import type { Simulation } from '../twin/simulation.js';
import { type FeedCounts, type FeedHealth, noCounts } from './health.js';
import { Malformed, type Message, readMessage } from './message.js';
import { SampleGrid } from './sample-grid.js';
import { MOST_QUEUED_SAMPLES } from './sample-queue.js';
import { SenderClock } from './sender-clock.js';
import { chooseWires, possibleWires, readValue, type Wire, type WiringOptions } from './wiring.js';

export interface JitterOptions extends WiringOptions {
  delayMilliseconds: number;
  /** Of a time that is a number. The default is 1. */
  unitMilliseconds?: number;
  /** Told of the first trouble of each kind, and of every slip. */
  onNotice?(text: string): void;
}

type Arrival = Message & { arrival: number };
type Fault = 'late' | 'repeated' | 'reordered' | 'malformed' | 'early' | 'overflowed';

/** So that memory is bounded before the ports are known, too. */
const MOST_OPENING_BYTES = 8 << 20;
const lastOf = ({ samples }: Message): number => samples[samples.length - 1].milliseconds;

export class JitterBuffer {
  private readonly counts: FeedCounts = noCounts();
  /** Every possible one, until the first messages have come. */
  private wires: Wire[];
  private unwired: Wire[] = [];
  private opening: Arrival[] = [];
  private openingBytes = 0;
  private grid!: SampleGrid;
  private clock!: SenderClock;
  /** The twin's tick at feed time 0. */
  private firstTick = 0;
  private readNanoseconds = -1;
  private heardAt = 0;
  private isStale = false;
  private readonly told = new Set<string>();

  constructor(private readonly options: JitterOptions) {
    this.wires = possibleWires(options);
  }

  /** When `begin` is due: a delay after the first message, so that any that it overtook are here. */
  get beginsAt(): number | undefined {
    return this.opening.length > 0 ? this.opening[0].arrival + this.options.delayMilliseconds : undefined;
  }

  /** It never throws for what a message holds. */
  receive(payload: Uint8Array, arrival: number): void {
    const { map, unitMilliseconds } = this.options;
    this.counts.messages++;
    try {
      const message = { ...readMessage(payload, { name: map?.time, unitMilliseconds }), arrival };
      for (const wire of this.wires) for (const { channels } of message.samples) readValue(wire, channels);
      this.heardAt = arrival;
      if (!this.grid) this.openingBytes += payload.length;
      if (this.grid) this.place(message);
      else if (this.openingBytes <= MOST_OPENING_BYTES) this.opening.push(message);
      else this.counts.overflowed++;
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      this.count('malformed', `a message is left out, because ${error.message}`);
    }
  }

  /** Settles the ports and time 0 from the messages so far. Throws an `InputError` if they do not fit the options. */
  begin(): FeedStart {
    const { delayMilliseconds } = this.options;
    // The middle one by transit stands for the sender's clock, so that one wild stamp cannot set time 0.
    const transit = (message: Arrival): number => message.arrival - lastOf(message);
    const middle = [...this.opening].sort((a, b) => transit(a) - transit(b))[(this.opening.length - 1) >> 1];
    const samples = this.opening
      .filter((message) => Math.abs(transit(message) - transit(middle)) <= 2 * delayMilliseconds)
      .flatMap((message) => message.samples);
    const names = new Set<string>();
    for (const { channels } of samples) for (const [name, value] of channels) if (value !== null) names.add(name);
    const wires = chooseWires(this.wires, names);
    const origin = samples.reduce((least, { milliseconds }) => Math.min(least, milliseconds), lastOf(middle));
    this.unwired = this.wires.filter((wire) => !wires.includes(wire));
    this.wires = wires;
    this.grid = new SampleGrid(wires, delayMilliseconds * 1e6, this.counts);
    this.clock = new SenderClock(origin, delayMilliseconds, lastOf(middle), middle.arrival);
    for (const message of this.opening.splice(0)) this.place(message);
    return this.grid.start();
  }

  /** Makes the first sample the instant at which a resumed twin stands. */
  resumeFrom({ tick, rack, outside }: Simulation): void {
    this.firstTick = tick;
    for (const [place, position] of this.grid.positions.entries()) {
      const signal = rack.outsideSignals[place];
      position.resume(outside.positions[place], signal < 0 ? 0 : rack.signals[signal] - rack.previousSignals[signal]);
    }
    for (const input of this.grid.inputs) input.level = rack.inputs.levels[input.index] ? 1 : 0;
  }

  /** On the clock of the arrivals. */
  dueAt(tick: number): number {
    return this.clock.dueAt(this.timeOf(tick));
  }

  reaches(tick: number): boolean {
    return this.grid.reachNanoseconds >= this.timeOf(tick);
  }

  read(tick: number, sample: FeedSample): void {
    const { counts } = this;
    const { slips } = counts;
    this.readNanoseconds = this.timeOf(tick);
    this.isStale = sample.stale = this.grid.read(this.readNanoseconds, sample);
    if (this.isStale) counts.staleTicks++;
    if (counts.slips > slips)
      this.options.onNotice?.(
        "the line's travel while the feed was away cannot be made up, so the twin goes on from where it was, and may be out of phase with the machine",
      );
  }

  health(now: number): FeedHealth {
    const { grid } = this;
    return {
      stale: this.isStale,
      ...this.counts,
      delayMilliseconds: this.options.delayMilliseconds,
      bufferedMilliseconds: Math.max(0, Math.round((grid.reachNanoseconds - this.readNanoseconds) / 1e6)),
      silentMilliseconds: Math.round(now - this.heardAt),
      offsets: Object.fromEntries(grid.positions.map(({ wire, offsetCounts }) => [wire.port, offsetCounts])),
    };
  }

  private timeOf(tick: number): number {
    return (tick - this.firstTick) * TICK_NANOSECONDS;
  }

  private tellOnce(kind: string, text: string): void {
    if (!this.told.has(kind)) this.options.onNotice?.(text);
    this.told.add(kind);
  }

  private count(fault: Fault, text?: string): void {
    this.counts[fault]++;
    if (text) this.tellOnce(fault, `${text}; any more are only counted`);
  }

  private place(message: Arrival): void {
    const { clock, grid, counts } = this;
    const { samples, arrival } = message;
    const newest = grid.heard.newestNanoseconds;
    const ahead = clock.feedNanoseconds(samples[0].milliseconds) - Math.max(0, newest);
    const timing = clock.observe(lastOf(message), arrival, ahead <= this.options.delayMilliseconds * 1e6);
    if (timing === 'jumped') {
      counts.clockJumps++;
      this.tellOnce(timing, "the sender's clock has jumped or restarted, and is taken up afresh");
    }
    if (timing === 'early') this.count('early', 'a message is left out, because it is stamped far ahead');
    else if (grid.heard.room < samples.length)
      this.count('overflowed', `a message is left out, because ${MOST_QUEUED_SAMPLES} samples are waiting`);
    else {
      const earliest = this.enqueue(message);
      if (earliest === undefined) this.count('repeated');
      else if (earliest <= this.readNanoseconds || earliest < 0)
        this.count('late', 'a message came after its ticks had run, which a longer --delay would prevent');
      else if (earliest < newest) this.count('reordered');
    }
  }

  /** Gives the time of the earliest sample that was news. */
  private enqueue({ samples, sequence = Number.NaN }: Message): number | undefined {
    const { clock, grid } = this;
    const ports = [...grid.positions, ...grid.inputs];
    const times = samples.map(({ milliseconds }) => clock.feedNanoseconds(milliseconds));
    // Repeats are found before any is added, since one message may hold several changes at one instant.
    const news = samples.map(({ channels }, i) =>
      ports.filter(({ wire, queue }) => readValue(wire, channels) !== undefined && !queue.has(times[i])),
    );
    let earliest: number | undefined;
    for (const [i, { channels }] of samples.entries()) {
      if (news[i].length === 0 && grid.heard.has(times[i])) continue;
      earliest ??= times[i];
      this.counts.samples++;
      if (times[i] < 0) continue;
      grid.heard.add(times[i], sequence);
      for (const { wire, queue } of news[i]) queue.add(times[i], readValue(wire, channels) as number);
    }
    for (const { port, channel } of this.unwired)
      if (samples.some(({ channels }) => channels.has(channel)))
        this.tellOnce(
          port,
          `${quote(channel)} was not in the first messages, so it is ignored; add --map ${port}=${port}`,
        );
    for (const { wire } of grid.positions)
      if (wire.scale === 1 && samples.some(({ channels }) => (readValue(wire, channels) ?? 0) % 1 !== 0))
        this.tellOnce(wire.port, `${wire.port} has fractions, which are rounded to whole counts; see --scale`);
    return earliest;
  }
}
