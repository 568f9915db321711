/** Scaling, the parameters of timed moves, and the modes that decide when a program goes on. */
import { definePosition } from '../../../motion/axis.js';
import { scaleToCounts } from '../../../motion/ratio.js';
import type { AxisSettings } from '../axis-settings.js';
import type { Command, Commands } from '../command.js';
import { ExecutionError, MESSAGES, MOST_COUNTS, wholeWithin, within } from '../errors.js';
import { compileField } from '../expressions.js';
import { axisBits, axisFields, axisValues, mode } from '../fields.js';
import type { State } from '../state.js';
import { accelerationScale, distanceScale, velocityScale } from '../units.js';

export const MOST_RATE_COUNTS = 1e13;
const MOST_POSITION_COUNTS = 2_147_483_647;

function scaleFactor(kind: keyof AxisSettings['scales']): Command {
  return axisValues('sets-up', ({ state }, index, value) => {
    state.axes[index].scales[kind] = wholeWithin(value, 1, MOST_COUNTS);
  });
}

function resolution(kind: 'driveResolution' | 'encoderResolution'): Command {
  return axisValues('sets-up', ({ rack, state }, index, value) => {
    const isStepperFollower = !state.axes[index].servo && rack.axes[index].master.signal >= 0;
    if (kind === 'driveResolution' && isStepperFollower) throw new ExecutionError(MESSAGES.conditions);
    state.axes[index][kind] = wholeWithin(value, 1, MOST_COUNTS);
  });
}

export function flag(
  name: 'continuous' | 'absolute' | 'continuesAfterLimit' | 'servo' | 'detectsStall' | 'killsDrive',
): Command {
  return axisBits('sets-up', ({ state }, index, on) => {
    state.axes[index][name] = on;
  });
}

export function rateCounts(state: State, index: number, value: number): number {
  return within(value * accelerationScale(state, index), 0, MOST_RATE_COUNTS);
}

export function positionCounts(state: State, index: number, value: number): number {
  return within(scaleToCounts(value, distanceScale(state, index)), -MOST_POSITION_COUNTS, MOST_POSITION_COUNTS);
}

export const SETTINGS: Commands = {
  SCALE: mode(({ state }, on) => {
    state.scaling = on;
  }),
  SCLD: scaleFactor('distance'),
  SCLV: scaleFactor('velocity'),
  SCLA: scaleFactor('acceleration'),
  SCLMAS: scaleFactor('master'),
  DRES: resolution('driveResolution'),
  ERES: resolution('encoderResolution'),
  AXSDEF: flag('servo'),
  ESTALL: flag('detectsStall'),

  A: axisValues('configures', ({ state }, index, value) => {
    state.axes[index].acceleration = rateCounts(state, index, value);
  }),
  AD: axisValues('configures', ({ state }, index, value) => {
    state.axes[index].deceleration = rateCounts(state, index, value) || null;
  }),
  V: axisValues('configures', ({ state }, index, value) => {
    state.axes[index].velocity = within(value * velocityScale(state, index), 0, MOST_RATE_COUNTS);
  }),
  D: axisFields('configures', (field, compiler) => {
    if (/^[-+~]$/.test(field))
      return ({ state }, index) => {
        const settings = state.axes[index];
        settings.direction = field === '~' ? -settings.direction : field === '-' ? -1 : 1;
      };
    const read = compileField(field, compiler);
    return (context, index, waiter) => {
      const value = read(context, waiter);
      const settings = context.state.axes[index];
      settings.distanceCounts = Math.abs(positionCounts(context.state, index, value));
      settings.direction = value < 0 ? -1 : 1;
    };
  }),
  MC: flag('continuous'),
  MA: flag('absolute'),
  PSET: axisValues('configures', ({ rack, state }, index, value) =>
    definePosition(rack.axes[index], positionCounts(state, index, value)),
  ),

  COMEXC: mode(({ state }, on) => {
    state.continuesDuringMotion = on;
  }),
  COMEXS: mode(({ state }, on) => {
    state.continuesAfterStop = on;
  }),
};
