/**
 * A search for home in stages: fast onto the switch, slowly back off it, then on to the encoder's index.
 *
 * In: the switch and the index, as they change. Out: moves of the axis, and at the end a new zero. Coming off the switch
 * slowly, and always from the same side, is what makes the zero repeat whatever the speed of the first approach.
 */
import { type Axis, definePosition, isMoving } from './axis.js';
import { startMove, stopAxis } from './moves.js';
import type { Rates } from './timed-move.js';

/** Counts and seconds. */
export interface HomingPlan {
  /** Of the first approach and of the search for the index. */
  direction: number;
  usesSwitch: boolean;
  usesIndex: boolean;
  seekSpeed: number;
  returnSpeed: number;
  creepSpeed: number;
  rates: Rates;
}

export interface Homing extends HomingPlan {
  stage: 'seek' | 'brake' | 'return' | 'creep' | 'index' | 'done';
}

function run(axis: Axis, homing: Homing, stage: Homing['stage'], speed: number): void {
  homing.stage = stage;
  startMove(axis, { kind: 'run', velocity: homing.direction * speed, rates: homing.rates });
}

function finish(axis: Axis, homing: Homing): void {
  stopAxis(axis, Number.POSITIVE_INFINITY);
  definePosition(axis, 0);
  homing.stage = 'done';
}

function seekIndex(axis: Axis, homing: Homing): void {
  stopAxis(axis, Number.POSITIVE_INFINITY);
  if (homing.usesIndex) run(axis, homing, 'index', homing.creepSpeed);
  else finish(axis, homing);
}

export function startHoming(axis: Axis, plan: HomingPlan, onSwitch: boolean): Homing {
  const homing: Homing = { ...plan, stage: 'seek' };
  if (!plan.usesSwitch) seekIndex(axis, homing);
  else if (onSwitch) run(axis, homing, 'creep', -plan.creepSpeed);
  else run(axis, homing, 'seek', plan.seekSpeed);
  return homing;
}

/** Call it for each edge of the switch, so that a narrow one is not missed, and with its level once a tick. */
export function heedHomeSwitch(axis: Axis, homing: Homing, onSwitch: boolean): void {
  if (homing.stage === 'seek' && onSwitch) {
    homing.stage = 'brake';
    stopAxis(axis, homing.rates.deceleration);
  } else if (homing.stage === 'brake' && !isMoving(axis)) {
    if (onSwitch) run(axis, homing, 'creep', -homing.creepSpeed);
    else run(axis, homing, 'return', -homing.returnSpeed);
  } else if (homing.stage === 'return' && onSwitch) {
    run(axis, homing, 'creep', -homing.creepSpeed);
  } else if (homing.stage === 'creep' && !onSwitch) {
    seekIndex(axis, homing);
  }
}

/** The index has become active. */
export function heedIndex(axis: Axis, homing: Homing): void {
  if (homing.stage === 'index') finish(axis, homing);
}
