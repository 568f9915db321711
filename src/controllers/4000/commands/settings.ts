/** Scale factors, rates and modes. A value is scaled when its statement runs. */
import { definePosition } from '../../../motion/axis.js';
import { clamp } from '../../../motion/portable-math.js';
import { TICK_MILLISECONDS } from '../../../motion/time.js';
import { type Command, type Commands, modelled } from '../compiler.js';
import { fail, MOST_STEPS, signedSteps } from '../errors.js';
import { expectValue } from '../expressions.js';
import { perAxis, VALUE, YES_OR_NO } from '../fields.js';
import { positionOf } from '../follower.js';
import type { AxisSettings, State } from '../state.js';

const DEBOUNCE_MILLISECONDS = { least: 4, most: 1000 };

const scaleFactor = (value: number): number =>
  value > 0 && value <= MOST_STEPS ? value : fail(`a scale factor is above 0 and at most ${MOST_STEPS}`);
const rate = (value: number, scale: number): number =>
  value >= 0 && value <= MOST_STEPS ? value * scale : fail(`a velocity or acceleration is from 0 to ${MOST_STEPS}`);

function unit(which: keyof AxisSettings['units']): Command {
  return perAxis(VALUE, ({ settings }, _, value) => {
    settings.units[which] = scaleFactor(value);
  });
}

function ofPath(apply: (path: State['path'], value: number) => void): Command {
  return modelled((compiler, scanner) => {
    const value = expectValue(compiler, scanner);
    compiler.emit((context) => apply(context.state.path, value(context)));
  });
}

const pathVelocity = ofPath((path, value) => {
  path.velocity = rate(value, path.units.velocity);
});
const pathAcceleration = ofPath((path, value) => {
  path.acceleration = rate(value, path.units.acceleration);
});
const pathDeceleration = ofPath((path, value) => {
  path.deceleration = rate(value, path.units.acceleration) || null;
});

export const SETTINGS: Commands = {
  'UNIT POS': unit('position'),
  'UNIT VEL': unit('velocity'),
  'UNIT ACCEL': unit('acceleration'),
  'UNIT MASTER': unit('master'),
  'UNIT PATH VEL': ofPath(({ units }, value) => {
    units.velocity = scaleFactor(value);
  }),
  'UNIT PATH ACCEL': ofPath(({ units }, value) => {
    units.acceleration = scaleFactor(value);
  }),
  // The manual has both orders: one in its listing, the other in its index.
  'PATH VEL': pathVelocity,
  'VEL PATH': pathVelocity,
  'PATH ACCEL': pathAcceleration,
  'ACCEL PATH': pathAcceleration,
  'PATH DECEL': pathDeceleration,
  'DECEL PATH': pathDeceleration,
  VEL: perAxis(VALUE, ({ settings }, _, value) => {
    settings.velocity = rate(value, settings.units.velocity);
  }),
  ACCEL: perAxis(VALUE, ({ settings }, _, value) => {
    settings.acceleration = rate(value, settings.units.acceleration);
    settings.rampsInTime = true;
  }),
  DECEL: perAxis(VALUE, ({ settings }, _, value) => {
    settings.deceleration = rate(value, settings.units.acceleration) || null;
  }),
  'POSM MAXVEL': perAxis(VALUE, ({ axis, settings }, _, value) => {
    axis.limiter.mostCatchUpVelocity =
      rate(value, settings.units.velocity) || fail('POSM MAXVEL needs a velocity above zero');
  }),
  MODE: perAxis({ words: ['M_ABS', 'M_INC', 'E_ABS', 'E_INC'] }, ({ axis, settings }, { word }) => {
    const encoderMode = word.startsWith('E');
    if (encoderMode !== settings.encoderMode && axis.master.signal >= 0)
      fail('MODE cannot change between motor and encoder steps after FOL MASTER');
    Object.assign(settings, { encoderMode, absolute: word.endsWith('ABS') });
  }),
  'LINT MODE': perAxis(YES_OR_NO, ({ settings }, { word }) => {
    settings.interpolated = word === 'YES';
  }),
  PDEF: perAxis(VALUE, (column, _, value) => {
    const { axis, settings, following } = column;
    const steps = signedSteps(value, settings.units.position, `a position has at most ${MOST_STEPS} steps`);
    if (following.inFrame && following.frame) following.frame.zero += positionOf(column) - steps;
    else definePosition(axis, steps);
  }),
  // Its columns are the four triggers.
  'DEFINE TRIGDB': perAxis(VALUE, ({ context }, { index }, value) => {
    const { least, most } = DEBOUNCE_MILLISECONDS;
    context.rack.inputs.holdOffTicks[index] = clamp(value, least, most) / TICK_MILLISECONDS;
  }),
};
