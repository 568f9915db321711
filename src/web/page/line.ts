/** What the page knows of one twin, whichever screen is open. */
import type { Figures, Frame, Timeline, TwinEvent, TwinView, Update } from '../protocol.js';

export type Tone = 'normal' | 'warning' | 'alarm';

export interface Entry {
  tick: number;
  time: number;
  label: string;
  message: string;
  tone: Tone;
}

const MOST_ENTRIES = 200;
/** More than the latest part, so that the state holds still when every sixth is bad. */
const REJECTING_PARTS = 10;
const MARK_LABELS = { reject: 'Reject', fault: 'Fault', command: 'Command' };
const EVENT_LABELS = { part: 'Reject', fault: 'Fault', error: 'Error', message: 'Program', note: 'Note' };
const WARNINGS = ['feed-stale', 'fault-injected', 'spill', 'unjudged'];

function entryOf({ tick, time, kind, type, message }: TwinEvent): Entry {
  const isAlarm = kind !== 'note' && kind !== 'message';
  const tone = isAlarm ? 'alarm' : WARNINGS.includes(type) ? 'warning' : 'normal';
  return { tick, time, label: EVENT_LABELS[kind], message, tone };
}

export class Line {
  latest?: Update;
  figures?: Figures;
  /** By `performance.now()`. */
  heardAt = 0;
  /** The oldest first. Good parts are left out, since they would bury the rest. */
  entries: Entry[] = [];
  alarm?: Entry;
  private sequence = 0;

  constructor(readonly view: TwinView) {}

  take(update: Update): void {
    this.latest = update;
    this.figures = update.figures ?? this.figures;
    this.heardAt = performance.now();
    // The frame's parts make up for updates that were missed.
    for (const event of [...update.events, ...update.frame.recentParts].sort((a, b) => a.sequence - b.sequence)) {
      if (event.sequence <= this.sequence) continue;
      this.sequence = event.sequence;
      if (event.kind !== 'part' || !event.good) this.keep([...this.entries, entryOf(event)]);
    }
  }

  /** Adds what the journal holds from while the page was not listening. */
  recall({ marks }: Timeline): void {
    const known = new Set(this.entries.map(({ tick }) => tick));
    const missed = marks
      .filter(({ tick }) => !known.has(tick))
      .map(
        ({ tick, kind, count, message }): Entry => ({
          tick,
          time: (tick * this.view.twin.tickMilliseconds) / 1000,
          label: MARK_LABELS[kind],
          message: count > 1 ? `${message} (and ${count - 1} more)` : message,
          tone: kind === 'command' ? 'normal' : 'alarm',
        }),
      );
    this.keep([...missed, ...this.entries].sort((a, b) => a.tick - b.tick));
  }

  private keep(entries: Entry[]): void {
    this.alarm = entries.findLast(({ tone }) => tone === 'alarm') ?? this.alarm;
    this.entries = entries.slice(-MOST_ENTRIES);
  }
}

/** The masters that have a speed: not the analog ones. */
export const encodersOf = ({ tick, layout }: Frame): Frame['tick']['masters'] =>
  tick.masters.filter(({ name }) => layout.masters[name]?.type === 'encoder');

/** The one thing most worth knowing about a line. */
export function stateOf({ statusBits }: TwinView, frame: Frame): { text: string; tone: Tone } {
  const { tick, recentParts } = frame;
  const encoders = encodersOf(frame);
  if (tick.stale) return { text: 'Feed stale', tone: 'warning' };
  if (tick.axes.some(({ status }) => status & statusBits.tripped)) return { text: 'Axis tripped', tone: 'alarm' };
  if (tick.line === 0) return { text: 'Program ended', tone: 'warning' };
  if (encoders.length > 0 && encoders.every(({ speed }) => speed === 0)) return { text: 'Stopped', tone: 'warning' };
  if (recentParts.slice(-REJECTING_PARTS).some(({ good }) => !good)) return { text: 'Rejecting', tone: 'alarm' };
  return { text: 'Running', tone: 'normal' };
}
