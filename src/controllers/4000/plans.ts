/** The kernel's move for one column of a MOVE. */
import type { Destination, Move } from '../../motion/axis.js';
import { GearPhase, presetFits } from '../../motion/gear.js';
import { linearMoves } from '../../motion/linear-move.js';
import { distanceTo } from '../../motion/moves.js';
import type { Ratio } from '../../motion/ratio.js';
import { type Rates, TimedPhase } from '../../motion/timed-move.js';
import { fail, MESSAGES, MOST_STEPS, signedSteps } from './errors.js';
import type { Column, Field } from './fields.js';
import { ratesOf, zeroOf } from './follower.js';
import type { Motion, State } from './state.js';
import { note } from './waits.js';

function usableRates(motion: Motion): Rates {
  return motion.acceleration > 0 ? ratesOf(motion) : fail('a move needs an ACCEL above zero');
}

function usableSpeed({ velocity }: Motion): number {
  return velocity > 0 ? velocity : fail('a preset move needs a VEL above zero');
}

const directed = ({ numerator, denominator }: Ratio, direction: number): Ratio => ({
  numerator: numerator * direction + 0,
  denominator,
});

function destinationOf(column: Column, field: Field): Destination {
  const { absolute, units } = column.settings;
  const steps = signedSteps(field.value(column.context), units.position, `a move has at most ${MOST_STEPS} steps`);
  return { counts: absolute ? steps + zeroOf(column) : steps, absolute };
}

function slew({ axis: { gear, timed }, settings, following }: Column, direction: number): Move {
  if (!following.enabled)
    return { kind: 'run', velocity: settings.velocity * direction + 0, rates: usableRates(settings) };
  const ratio = directed(following.ratio, direction);
  if (!settings.rampsInTime) return { kind: 'ramp', ratio, masterCounts: following.masterDistance };
  const rates = usableRates(settings);
  // A timed ramp lets go of the master's count, so none is made to the ratio that the axis is at.
  const unchanged = gear.phase === GearPhase.constant && gear.ratio === ratio.numerator / ratio.denominator;
  if (unchanged) return { kind: 'ramp', ratio, masterCounts: 0 };
  const keepsShift = following.shifting && timed.phase === TimedPhase.run;
  return keepsShift ? { kind: 'chase', ratio, rates, superimposed: true } : { kind: 'chase', ratio, rates };
}

function followingPreset(column: Column, to: Destination): Move {
  const { axis, settings, following } = column;
  const { ratio, masterDistance } = following;
  const distance = distanceTo(axis, to);
  if (ratio.numerator === 0) fail(MESSAGES.ratio);
  if (settings.rampsInTime) {
    const rates = usableRates(settings);
    const ending = { ...to, deceleration: rates.deceleration };
    return { kind: 'chase', ratio: directed(ratio, distance < 0 ? -1 : 1), rates, ending };
  }
  if (presetFits(distance, ratio, masterDistance))
    return { kind: 'preset', to, mostRatio: { ...ratio }, masterCounts: masterDistance };
  const masterCounts = Math.abs((distance * ratio.denominator) / ratio.numerator);
  if (masterDistance > 0)
    note(
      column,
      'move-stretched',
      `needs ${Math.ceil(masterCounts)} master steps at its FOL RATIO, more than FOL MDIST`,
    );
  if (masterCounts === 0) return { kind: 'ramp', ratio: directed(ratio, 0), masterCounts };
  return { kind: 'preset', to, mostRatio: { ...ratio }, masterCounts };
}

export function planMove(column: Column, field: Field): Move {
  const { axis, settings, following } = column;
  if (field.word.startsWith('SLEW')) return slew(column, field.word === 'SLEWCW' ? 1 : -1);
  const homing = field.word.startsWith('HOME');
  if (homing && following.inFrame) fail('homing in the moving positioning system is not modelled');
  const to = homing ? { counts: axis.offset, absolute: true } : destinationOf(column, field);
  if (following.enabled && !homing) return followingPreset(column, to);
  return { kind: 'move', to, speed: usableSpeed(settings), rates: usableRates(settings) };
}

export function planLine(path: State['path'], legs: readonly [Column, Field][]): Move[] {
  if (legs.length === 0) return [];
  if (legs.some(([{ following }]) => following.enabled)) fail('a LINT move in following mode is not modelled');
  if (legs.filter(([{ following }]) => following.moveWait).length > 1)
    fail('a LINT move with FOL MOVEWT on more than one axis is not modelled');
  const distances = legs.map(([column, field]) => distanceTo(column.axis, destinationOf(column, field)));
  return linearMoves(distances, usableSpeed(path), usableRates(path));
}
