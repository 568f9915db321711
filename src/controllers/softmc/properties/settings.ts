/** The axis properties that hold a number: each one's names, its range, and what setting it does at once. */
import { isMoving } from '../../../motion/axis.js';
import { demand } from '../errors.js';
import { applyOverride, stop } from '../orders.js';
import { applyRatio, motionError } from '../slaving.js';
import { type Settings, SlaveMode, StopType } from '../state.js';
import { accelerationScale, externalVelocityScale, positionScale, stopRate, velocityScale } from '../units.js';
import type { Run } from '../values.js';
import { type Property, property } from './property.js';

const LARGEST = 1e15;
const SMALLEST = 1e-15;

export type Range = [text: string, holds: (value: number) => boolean];
const ANY: Range = ['a number', () => true];
export const SIZED: Range = ['within ±1e15', (value) => Math.abs(value) <= LARGEST];
const POSITIVE: Range = ['above 0 and at most 1e15', (value) => value >= SMALLEST && value <= LARGEST];
export const PERCENT: Range = ['from 0.1 to 1000', (value) => value >= 0.1 && value <= 1000];
export const whole = (least: number, most: number): Range => [
  `a whole number from ${least} to ${most}`,
  (value) => Number.isInteger(value) && value >= least && value <= most,
];
export const FLAG = whole(0, 1);

export function checked(name: string, [text, holds]: Range, value: number): number {
  demand(holds(value), name, text, value);
  return value;
}

export interface Setting {
  key: keyof Settings;
  names: string;
  range: Range;
  /** Whether it changes what a position means, which cannot be done to an axis that moves or is followed. */
  rescales?: boolean;
  /** What it reads as while it has not been set. */
  unset?: (settings: Settings) => number;
  apply?: (context: Run, index: number) => void;
}

/** Gives the kernel what it needs to know of the settings. */
function inform({ rack, state }: Run, index: number): void {
  const [axis, { settings }] = [rack.axes[index], state.axes[index]];
  const scale = positionScale(settings);
  const most = settings.mostPositionEnabled ? settings.mostPosition * scale : null;
  const least = settings.leastPositionEnabled ? settings.leastPosition * scale : null;
  axis.offset = settings.displacement * scale + 0;
  axis.travel.softPositiveAt = scale > 0 ? most : least;
  axis.travel.softNegativeAt = scale > 0 ? least : most;
  axis.travel.deceleration = stopRate(settings);
  axis.travel.softDeceleration = stopRate(settings);
  if (axis.cam) axis.cam.deceleration = stopRate(settings);
}

/** A change of the twin's parameters fits its drives anew, so a simulated axis is looked at on every tick. */
export function keepSimulated({ rack, state }: Run, index: number): void {
  const [{ drive }, own] = [rack.axes[index], state.axes[index]];
  if (!own.settings.simulated || drive.type === 'ideal') return;
  own.realDrive = drive.type;
  drive.type = 'ideal';
  drive.motor = null;
}

function simulate(context: Run, index: number): void {
  const own = context.state.axes[index];
  if (own.settings.simulated) keepSimulated(context, index);
  else if (own.realDrive !== 'motor') context.rack.axes[index].drive.type = own.realDrive;
  else {
    own.settings.simulated = 1;
    throw motionError(context, index, 'cannot take its motor back once it has been simulated');
  }
}

export function applyMotion(context: Run, index: number): void {
  const { system, axes } = context.state;
  if (!system.motion || !axes[index].settings.motion) stop(context, index, StopType.abort);
}

const unlimited = (): number => LARGEST;

export const SETTINGS: readonly Setting[] = [
  { key: 'positionFactor', names: 'PositionFactor PFac', range: POSITIVE, rescales: true },
  { key: 'velocityFactor', names: 'VelocityFactor VFac', range: POSITIVE, unset: (s) => velocityScale(s) / 1e3 },
  {
    key: 'accelerationFactor',
    names: 'AccelerationFactor AFac',
    range: POSITIVE,
    unset: (s) => accelerationScale(s) / 1e6,
  },
  { key: 'externalFactor', names: 'PositionExternalFactor PExtFac', range: POSITIVE, rescales: true },
  {
    key: 'externalVelocityFactor',
    names: 'VelocityExternalFactor VExtFac',
    range: POSITIVE,
    unset: (s) => externalVelocityScale(s) / 1e3,
  },
  { key: 'direction', names: 'Direction', range: ['1 or -1', (value) => Math.abs(value) === 1], rescales: true },
  { key: 'displacement', names: 'Displacement Disp', range: SIZED },
  { key: 'rolloverEnabled', names: 'PositionRolloverEnable PRolloverEn', range: FLAG },
  { key: 'rollover', names: 'PositionRollover PRollover', range: POSITIVE },
  { key: 'rolloverMin', names: 'PositionRolloverMin PRolloverMin', range: SIZED },
  { key: 'cruise', names: 'VelocityCruise VCruise', range: POSITIVE },
  { key: 'acceleration', names: 'Acceleration Acc', range: POSITIVE },
  { key: 'deceleration', names: 'Deceleration Dec', range: POSITIVE },
  { key: 'mostVelocity', names: 'VelocityMax VMax', range: POSITIVE, unset: unlimited },
  { key: 'mostAcceleration', names: 'AccelerationMax AMax', range: POSITIVE, unset: unlimited },
  { key: 'mostDeceleration', names: 'DecelerationMax DMax', range: POSITIVE, unset: (s) => s.deceleration },
  { key: 'overspeed', names: 'VelocityOverspeed VOSpd', range: POSITIVE, unset: unlimited },
  { key: 'override', names: 'VelocityOverride VOrd', range: PERCENT, apply: applyOverride },
  { key: 'mostError', names: 'PositionErrorMax PEMax', range: POSITIVE, unset: unlimited },
  { key: 'settleError', names: 'PositionErrorSettle PESettle', range: POSITIVE, unset: (s) => 1 / s.positionFactor },
  { key: 'mostPosition', names: 'PositionMax PMax', range: ANY },
  { key: 'leastPosition', names: 'PositionMin PMin', range: ANY },
  { key: 'mostPositionEnabled', names: 'PositionMaxEnable PMaxEn', range: FLAG },
  { key: 'leastPositionEnabled', names: 'PositionMinEnable PMinEn', range: FLAG },
  { key: 'absolute', names: 'Absolute Abs', range: FLAG },
  { key: 'jogMilliseconds', names: 'TimeJog TJog', range: ['-1, or 0 ms or more', (t) => t === -1 || t >= 0] },
  { key: 'startType', names: 'StartType', range: whole(1, 5) },
  { key: 'stopType', names: 'StopType', range: whole(1, 4) },
  { key: 'proceedType', names: 'ProceedType', range: whole(1, 3) },
  { key: 'gearRatio', names: 'GearRatio MasterGearRatio', range: SIZED, apply: applyRatio },
  { key: 'firstCamOffset', names: 'FirstCamOffset CamOffset', range: SIZED },
  { key: 'simulated', names: 'Simulated', range: FLAG, apply: simulate },
  { key: 'motion', names: 'Motion', range: FLAG, apply: applyMotion },
];

function isScaleInUse({ rack, state }: Run, index: number, key: keyof Settings): boolean {
  const external = key === 'externalFactor';
  if (!external && isMoving(rack.axes[index])) return true;
  return state.axes.some(
    ({ slave, source }) =>
      slave !== SlaveMode.off && source?.axis === index && (source.kind === 'external') === external,
  );
}

export function settingProperty({ key, names, range, rescales, unset, apply }: Setting): Property {
  const [name] = names.split(' ');
  return property(
    names,
    'double',
    ({ state }, index) => state.axes[index].settings[key] || (unset?.(state.axes[index].settings) ?? 0),
    (context, index, value) => {
      const { settings } = context.state.axes[index];
      if (settings[key] === checked(name, range, value)) return;
      if (rescales && isScaleInUse(context, index, key))
        throw motionError(context, index, `cannot change its ${name} while it moves or is followed`);
      settings[key] = value;
      inform(context, index);
      apply?.(context, index);
    },
  );
}
