/** Numbers and times as the scope shows them. */
import type { TwinEvent } from '../../protocol.js';

export const TICKS_PER_SECOND = 500;
/** The most that the server rebuilds at once. */
export const MINUTE_TICKS = 60 * TICKS_PER_SECOND;

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

export const seconds = (tick: number): string => (tick / TICKS_PER_SECOND).toFixed(3);

export const spanText = (ticks: number): string =>
  ticks < TICKS_PER_SECOND ? `${(ticks * 1000) / TICKS_PER_SECOND} ms` : `${ticks / TICKS_PER_SECOND} s`;

/** A dash for what is not known, and no sign on a zero. */
export function fixed(value: number | null | undefined, decimals: number): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '–';
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '');
}

export const isAbnormal = ({ kind, good }: TwinEvent): boolean =>
  kind === 'fault' || kind === 'error' || (kind === 'part' && !good);

export function eventText(event: TwinEvent): string {
  const word = event.kind !== 'part' ? event.kind : event.good ? 'good part' : 'reject';
  return `${seconds(event.tick)} s, ${word}: ${event.message}`;
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
