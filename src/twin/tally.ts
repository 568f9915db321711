/** Running totals of a run's outcomes. They are part of the state, so a snapshot knows them. */
import type { TwinEvent } from './tick.js';

/** A program that fails in a loop would otherwise fill the memory; the count goes on past this. */
const MOST_EVENTS_KEPT = 100;

/** Notes that say the program is incomplete, so that its figures may not be the real line's. */
export const PROGRAM_NOTES: readonly string[] = ['missing-step', 'unset-value'];

export interface Tally {
  events: number;
  parts: number;
  rejects: number;
  faults: number;
  errors: number;
  byType: Record<string, number>;
  rejectsByReason: Record<string, number>;
  /** Over the parts that have a quality figure. */
  measured: number;
  errorSum: number;
  leastError: number;
  mostError: number;
  /** The first of each sort. */
  firstErrors: TwinEvent[];
  firstFailures: TwinEvent[];
  firstMessages: TwinEvent[];
  /** Those of the `PROGRAM_NOTES`. Absent until there is one. */
  firstNotes?: TwinEvent[];
}

export function createTally(): Tally {
  return {
    events: 0,
    parts: 0,
    rejects: 0,
    faults: 0,
    errors: 0,
    byType: {},
    rejectsByReason: {},
    measured: 0,
    errorSum: 0,
    leastError: 0,
    mostError: 0,
    firstErrors: [],
    firstFailures: [],
    firstMessages: [],
  };
}

function keep(events: TwinEvent[], event: TwinEvent): void {
  if (events.length < MOST_EVENTS_KEPT) events.push(event);
}

function countPart(tally: Tally, event: TwinEvent): void {
  const { good, reason = 'rejected', error } = event;
  tally.parts++;
  if (!good) {
    tally.rejects++;
    tally.rejectsByReason[reason] = (tally.rejectsByReason[reason] ?? 0) + 1;
    keep(tally.firstFailures, event);
  }
  if (error === undefined) return;
  tally.leastError = tally.measured === 0 ? error : Math.min(tally.leastError, error);
  tally.mostError = tally.measured === 0 ? error : Math.max(tally.mostError, error);
  tally.errorSum += error;
  tally.measured++;
}

export function countEvent(tally: Tally, event: TwinEvent): void {
  tally.events++;
  tally.byType[event.type] = (tally.byType[event.type] ?? 0) + 1;
  if (event.kind === 'part') countPart(tally, event);
  else if (event.kind === 'message') keep(tally.firstMessages, event);
  else if (event.kind === 'fault') {
    tally.faults++;
    keep(tally.firstFailures, event);
  } else if (event.kind === 'error') {
    tally.errors++;
    keep(tally.firstErrors, event);
  } else if (PROGRAM_NOTES.includes(event.type)) {
    tally.firstNotes ??= [];
    keep(tally.firstNotes, event);
  }
}
