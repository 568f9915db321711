/** The conditions of FOL WAIT and FOL MOVEWT, and starting a move under one. */
import { type Axis, type Move, sumOfLayers } from '../../motion/axis.js';
import { GearPhase } from '../../motion/gear.js';
import { markCycle, markedOrigin } from '../../motion/master-cycle.js';
import { holdMove, releaseHeldMove, startMove, stopAxis } from '../../motion/moves.js';
import { signedSteps } from './errors.js';
import type { Column, Field } from './fields.js';
import type { Wait } from './state.js';

export function waitFor({ axis, settings }: Column, { word, port }: Field, value: number): Wait | null {
  if (word === 'NO') return null;
  if (word === 'TRIG') return { kind: 'trigger', input: port };
  return { kind: 'cycle', counts: signedSteps(value, settings.units.master), mark: markCycle(axis.cycle) };
}

/** How far the master is past a wait's position. NaN for a trigger, and while a new cycle waits for one. */
export function stepsPast(axis: Axis, wait: Wait): number {
  if (wait.kind !== 'cycle') return Number.NaN;
  return axis.master.position - markedOrigin(axis.cycle, wait.mark.origin, wait.mark.restarts) - wait.counts;
}

export function note({ context, axis }: Column, type: string, text: string): void {
  context.rack.outcomes.push({ kind: 'note', type, axis: axis.number, message: `axis ${axis.number} ${text}` });
}

/** A preset move starts only on a master that counts up. One by ACCEL that was let go without that is held again. */
export function awaitRisingMaster(axis: Axis): void {
  const { gear, ending, master } = axis;
  if (!ending || gear.phase !== GearPhase.chase || gear.velocity !== 0 || master.velocity > 0) return;
  const { numerator, denominator, acceleration, deceleration } = gear;
  const move: Move = {
    kind: 'chase',
    ratio: { numerator, denominator },
    rates: { acceleration, deceleration },
    ending: { counts: ending.position - sumOfLayers(axis), deceleration },
  };
  stopAxis(axis, Number.POSITIVE_INFINITY);
  holdMove(axis, move, { kind: 'master', position: master.position + 1, direction: 1 });
}

export function launch(column: Column, move: Move): void {
  const { axis, following } = column;
  const wait = following.moveWait;
  following.moveWait = null;
  if (wait) {
    const late = stepsPast(axis, wait);
    holdMove(axis, move, wait);
    if (late > 0) {
      following.waitMissed = true;
      note(column, 'late-start', `starts ${late} master steps after its FOL MOVEWT position`);
    }
  } else startMove(axis, move);
  awaitRisingMaster(axis);
}

/** For when the new cycle that they count from is called off. */
export function clearCycleWaits({ axis, following }: Column): void {
  if (following.wait?.kind === 'cycle') following.wait = null;
  if (following.moveWait?.kind === 'cycle') following.moveWait = null;
  if (axis.held?.when.kind === 'cycle') releaseHeldMove(axis);
}
