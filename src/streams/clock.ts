/** What the two clocks have in common. */
import type { Gate } from '../twin/feed.js';
import { whole } from './options.js';

export interface ClockOptions {
  /** The first tick. Default 1. */
  from?: number;
  /** The last tick; `from - 1` gives none. Without it the clock runs until it is unsubscribed. */
  through?: number;
  /** Asked before each batch of ticks. */
  gates?: readonly Gate[];
}

/** The most ticks that run between two looks at the gates. */
export const BATCH_TICKS = 250;

export function clockRange(name: string, { from = 1, through }: ClockOptions): { from: number; through: number } {
  whole(`${name}: from`, from, 0);
  if (through === undefined || through === Number.POSITIVE_INFINITY) return { from, through: Number.POSITIVE_INFINITY };
  return { from, through: whole(`${name}: through`, through, from - 1) };
}

/** Asks every gate, so that slow ones work side by side. Nothing when all are open. */
export function askGates(gates: readonly Gate[], throughTick: number): Promise<unknown> | undefined {
  let waits: Promise<void>[] | undefined;
  for (const gate of gates) {
    const wait = gate.ready(throughTick);
    if (!wait) continue;
    // If a later gate throws, nobody waits for this one, and its rejection must not end the process.
    wait.catch(() => {});
    waits = [...(waits ?? []), wait];
  }
  return waits && Promise.all(waits);
}
