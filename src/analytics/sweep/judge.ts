/** Whether a run met what is expected of the line, and if not, what went wrong first. */
import { checkExpectations, describeVerdict } from '../../twin/expectations.js';
import { describeTwin } from '../../twin/observe.js';
import type { Simulation } from '../../twin/simulation.js';
import type { Figures } from '../figures/analytics.js';
import type { Margin } from '../figures/margins.js';

export interface Cause {
  /** A short word to group by: `overrun`, a reject's reason, a fault's type, or a limit's or expectation's name. */
  type: string;
  reason: string;
  /** When it happened, the master's travel into the cycle, and the program's line; null where there is no one instant. */
  time: number | null;
  cyclePosition: number | null;
  line: number | null;
  statement: string | null;
}

/** Whole counts make a measured peak this uncertain. */
const PEAK_DOUBT = 0.005;
const NOWHERE = { time: null, cyclePosition: null, line: null, statement: null };

const shown = (value: number): number => Number(value.toPrecision(4));

function place(
  { definition }: Simulation,
  time: number,
  cyclePosition: number | null,
  line?: number,
): Omit<Cause, 'type' | 'reason'> {
  const statement = line ? definition.program.text.split(/\r\n|\r|\n/)[line - 1]?.trim() : undefined;
  return { time, cyclePosition, line: line || null, statement: statement ?? null };
}

function describeLimit({ name, used, limit, unit, margin }: Margin): string {
  return margin < -PEAK_DOUBT
    ? `${name} reaches ${shown(used)} ${unit}, past its limit of ${shown(limit)}`
    : `${name} is at its limit of ${shown(limit)} ${unit}`;
}

/** A reject is often only the sign of an overrun or of a motor at its limit, so those are named first. */
function firstFailure(simulation: Simulation, { firstFailure: first, cycle, margins, axes }: Figures): Cause | null {
  if (!first) return null;
  const overrun = cycle?.firstOverrun;
  if (cycle && overrun && overrun.time <= first.time) {
    const lateSeconds = Math.max(1, Math.round(-cycle.leastSpare * 1000)) / 1000;
    const reason = `${cycle.axis} is up to ${lateSeconds} s late for its next cycle, and then: ${first.message}`;
    return { type: 'overrun', reason, ...place(simulation, overrun.time, cycle.length, overrun.line) };
  }
  // A motor that reached its torque limit only after the failure did not cause it.
  const early = axes.filter(({ torque }) => torque && torque.time <= first.time).map(({ name }) => `${name} torque`);
  const spent = margins.find(
    ({ name, kind, margin }) =>
      (kind === 'speed' || kind === 'cycle' || early.includes(name)) && Math.abs(margin) < PEAK_DOUBT,
  );
  return {
    type: spent?.name ?? first.reason ?? first.type,
    reason: spent ? `${describeLimit(spent)}, and: ${first.message}` : first.message,
    ...place(simulation, first.time, first.cyclePosition, first.line),
  };
}

function pastRating({ rig }: Simulation, { axes, margins }: Figures): Cause | null {
  for (const { name, unit, velocity, acceleration } of axes) {
    const { rated } = rig.axes.find((axis) => axis.name === name) ?? {};
    const peaks = [
      ['speed', velocity, `${unit}/s`],
      ['acceleration', acceleration, `${unit}/s²`],
    ] as const;
    for (const [figure, { peak, time }, per] of peaks) {
      if (!(peak > (rated?.[figure] ?? Number.POSITIVE_INFINITY) * (1 + PEAK_DOUBT))) continue;
      const reason = `${name} ${figure} reaches ${shown(peak)} ${per}, past its rating of ${rated?.[figure]}`;
      return { type: `${name} ${figure}`, reason, ...NOWHERE, time };
    }
  }
  const hot = margins.find(({ kind, margin }) => kind === 'rms-torque' && margin < -PEAK_DOUBT);
  return hot ? { type: hot.name, reason: describeLimit(hot), ...NOWHERE } : null;
}

export function hasExpectations({ scenario }: Simulation): boolean {
  return Object.keys(scenario?.expect ?? {}).length > 0;
}

/** By a scenario's expectations if it has any. Otherwise a line must make parts, with no reject, fault or error. */
export function judge(simulation: Simulation, figures: Figures, byExpectations: boolean): Cause | null {
  const first = firstFailure(simulation, figures);
  if (byExpectations) {
    const missed = checkExpectations(simulation, undefined, figures).find(({ met }) => !met);
    if (!missed) return pastRating(simulation, figures);
    const verdict = describeVerdict(missed);
    return first
      ? { ...first, reason: `${verdict}: ${first.reason}` }
      : { type: missed.figure, reason: verdict, ...NOWHERE };
  }
  if (!first && figures.production.parts === 0 && describeTwin(simulation).quality)
    return { type: 'no parts', reason: `no part was finished in ${shown(figures.to - figures.from)} s`, ...NOWHERE };
  return first ?? pastRating(simulation, figures);
}
