/** What each bit of FS, AS and ER means, by its number from 1. A bit that is not listed is reserved, and reads 0. */
import { type Axis, commandVelocity, isGeared, isMoving, totalRatio } from '../../motion/axis.js';
import { GearPhase, isAtRatio, isRatioChanging } from '../../motion/gear.js';
import { isAtVelocity, TimedPhase } from '../../motion/timed-move.js';
import type { AxisSettings } from './axis-settings.js';
import type { SixK } from './state.js';

export type AxisTest = (axis: Axis, settings: AxisSettings) => boolean;
type StatusTest = (axis: Axis, settings: AxisSettings, context: SixK) => boolean;

/** `never`: what it reports cannot happen in the model. `unknown`: the model cannot tell. */
export type StatusTable = Readonly<Record<number, [name: string, test: StatusTest | 'never' | 'unknown']>>;

const isFollower = (axis: Axis): boolean => axis.following && axis.master.signal >= 0;
const isSteady = (axis: Axis): boolean => !isMoving(axis) || axis.gear.phase === GearPhase.constant;

export const isShifting: AxisTest = ({ timed }, { shift }) => shift !== null && timed.phase !== TimedPhase.idle;

export const canShift: AxisTest = (axis, { servo }) =>
  isFollower(axis) && axis.timed.phase === TimedPhase.idle && (servo !== false || isSteady(axis));

export const canAdvance = (axis: Axis): boolean =>
  isFollower(axis) && isSteady(axis) && axis.advance.phase === GearPhase.idle && axis.held?.move.kind !== 'advance';

export const FOLLOWING_STATUS: StatusTable = {
  1: ['in a following move', isGeared],
  2: ['negative ratio', (axis) => totalRatio(axis) < 0],
  3: ['ratio changing', (axis) => isRatioChanging(axis.gear)],
  4: ['at ratio', (axis) => isAtRatio(axis.gear)],
  5: ['master assigned', (axis) => axis.master.signal >= 0],
  6: ['following enabled', (axis) => axis.following],
  7: ['master moving', (axis) => axis.master.velocity !== 0],
  8: ['master going backwards', (axis) => axis.master.velocity < 0],
  9: ['free to shift', canShift],
  10: ['shifting', isShifting],
  11: ['continuous shift', (axis, settings) => isShifting(axis, settings) && settings.shift?.continuous === true],
  12: ['negative shift', (axis, settings) => isShifting(axis, settings) && settings.shift?.direction === -1],
  13: ['cycle restart waiting for a trigger', (axis) => axis.cycle.trigger >= 0],
  14: ['cycle length set', (axis) => axis.cycle.lengthCounts > 0],
  15: ['negative cycle position', (axis) => axis.cycle.position < 0],
  16: ['cycle rolled over', (axis) => axis.cycle.number > 0],
  17: ['prediction on', (axis) => axis.master.predicts],
  18: ['filter on', (axis) => axis.master.filterDecay > 0],
  23: ['free to advance', canAdvance],
  24: ['advancing', (axis) => axis.advance.phase !== GearPhase.idle],
  26: ['held back by FMAXV or FMAXA', (axis) => axis.limiter.binding !== ''],
};

export const isStoppedBySwitch = ({ trip }: Axis): boolean => trip === 'positive-limit' || trip === 'negative-limit';
const hasDriveFault = ({ drive, trip }: Axis): boolean => drive.faulted || trip === 'drive-fault';
const hasPositionError = ({ trip }: Axis): boolean => trip === 'position-error';
const missedRegistration: AxisTest = (_, { registration }) => registration.outcome === 'impossible';

export const AXIS_STATUS: StatusTable = {
  1: ['moving', isMoving],
  2: ['going backwards', (axis) => commandVelocity(axis) < 0],
  3: ['accelerating', ({ timed }) => timed.acceleration !== 0 && timed.acceleration * timed.velocity >= 0],
  4: ['at velocity', (axis) => isAtVelocity(axis.timed)],
  5: ['homed', 'never'],
  6: ['absolute mode', (_, settings) => settings.absolute],
  7: ['continuous mode', (_, settings) => settings.continuous],
  8: ['jog mode', 'never'],
  9: ['joystick mode', 'never'],
  12: ['stalled', 'never'],
  13: ['drive off', (axis) => !axis.drive.enabled],
  14: ['drive fault', hasDriveFault],
  15: ['stopped by the positive switch', (axis) => axis.trip === 'positive-limit'],
  16: ['stopped by the negative switch', (axis) => axis.trip === 'negative-limit'],
  17: ['stopped by the positive soft limit', (axis) => axis.trip === 'positive-soft-limit'],
  18: ['stopped by the negative soft limit', (axis) => axis.trip === 'negative-soft-limit'],
  23: ['following error too large', hasPositionError],
  24: ['in the target zone', 'unknown'],
  25: ['target zone timed out', 'never'],
  26: ['move held', (axis) => axis.held !== null],
  28: ['registration move made', (_, { registration }) => registration.outcome === 'made'],
  30: ['registration move impossible', missedRegistration],
};

export const ErrorBit = {
  hardLimit: 2,
  softLimit: 3,
  driveFault: 4,
  halted: 5,
  killInput: 6,
  userFault: 7,
  stopInput: 8,
  registration: 10,
  positionError: 12,
  lateStart: 14,
} as const;

/** Whether any input with this function is on. */
export function isInputOn({ rack, state }: SixK, letter: string): boolean {
  return state.inputFunctions.some((each, input) => each.endsWith(letter) && rack.inputs.levels[input] === 1);
}

function inputOn(letter: string): StatusTest {
  return (_, __, context) => isInputOn(context, letter);
}

/** Each shows only while its bit of ERROR is set. */
export const ERROR_STATUS: StatusTable = {
  1: ['stall', 'never'],
  [ErrorBit.hardLimit]: ['limit switch', isStoppedBySwitch],
  [ErrorBit.softLimit]: ['soft limit', ({ trip }) => trip.endsWith('soft-limit')],
  [ErrorBit.driveFault]: ['drive fault', hasDriveFault],
  [ErrorBit.halted]: ['ended by S or K', (_, __, { state }) => state.halted],
  [ErrorBit.killInput]: ['kill input', inputOn('C')],
  [ErrorBit.userFault]: ['user fault input', inputOn('F')],
  [ErrorBit.stopInput]: ['stop input', inputOn('D')],
  9: ['enable input open', 'never'],
  [ErrorBit.registration]: ['registration move impossible', missedRegistration],
  11: ['target zone timed out', 'never'],
  [ErrorBit.positionError]: ['following error too large', hasPositionError],
  [ErrorBit.lateStart]: ['GOWHEN already true', (_, settings) => settings.startedLate],
  16: ['bad command', 'never'],
  17: ['encoder failure', 'never'],
  18: ['expansion brick lost', 'never'],
};
