/** The options of `follow`, checked and put into the kernel's terms. Counts and seconds throughout. */
import type { Observable } from 'rxjs';
import type { Axis, Move } from '../motion/axis.js';
import { type DriveModel, fitDrive } from '../motion/drive.js';
import { presetFits } from '../motion/gear.js';
import { setFilter } from '../motion/measurement.js';
import { type Ratio, ratioOf } from '../motion/ratio.js';
import type { FollowCam } from './follow-cam.js';
import { atLeast, between, finite, knownKeys, oneOf, positive, whole } from './options.js';

export interface FollowMove {
  /** Follower counts per master count: a number, or `[follower, master]` for a fraction such as 1/3. */
  ratio: number | readonly [follower: number, master: number];
  /** The master travel over which the ratio ramps, or a preset move is made. Default 0: at once. */
  masterCounts?: number;
  /** Makes it a preset move of this many follower counts, with `ratio` as the most it may reach. */
  distance?: number;
  /** Holds it until the master, counting up, reaches this position. */
  startAt?: number;
}

/** A move, a timed move on top of the gearing, or a stop at a deceleration (`Infinity` for on the spot). */
export type FollowChange = FollowMove | { shift: number; speed: number; acceleration: number } | { stop: number };

/** The options of `FollowMove` give the first move. Without them the follower stands until a change moves it. */
export interface FollowOptions extends Partial<FollowMove> {
  /** Makes a cam table the first move. */
  cam?: FollowCam;
  /** Taken in order, each once the one before it has started. A stop acts at once and drops those that wait. */
  changes?: readonly FollowMove[] | Observable<FollowChange>;
  cycle?: { lengthCounts: number; initialCounts?: number };
  /** From sampling the master to commanding the follower, 0 to 8. Default 2, which is 4 ms. */
  delayTicks?: number;
  /** Whether prediction cancels that delay. Default true. */
  predict?: boolean;
  /** The bandwidth of a low-pass filter on the master. Default 0: none. */
  filterHertz?: number;
  /** The controller's caps on the command. Default 0: none. */
  mostVelocity?: number;
  mostAcceleration?: number;
  /** Default ideal. */
  drive?: DriveModel;
}

export type Order = { move: Move; startAt?: number } | { stop: number };

export const MOVE_KEYS = ['ratio', 'masterCounts', 'distance', 'startAt'] as const;
const AXIS_KEYS = [
  'cam',
  'changes',
  'cycle',
  'delayTicks',
  'predict',
  'filterHertz',
  'mostVelocity',
  'mostAcceleration',
  'drive',
];
const MOST_DELAY_TICKS = 8;

export function checkRatio(name: string, ratio: FollowMove['ratio']): Ratio {
  if (!Array.isArray(ratio) || ratio.length !== 2) return ratioOf(finite(name, ratio as number), 1);
  return ratioOf(finite(`${name}[0]`, ratio[0]), positive(`${name}[1]`, ratio[1]));
}

function checkMove(name: string, { ratio: given, masterCounts = 0, distance, startAt }: FollowMove): Order {
  const ratio = checkRatio(`${name}: ratio`, given);
  atLeast(`${name}: masterCounts`, masterCounts, 0);
  if (startAt !== undefined) finite(`${name}: startAt`, startAt);
  if (distance === undefined) return { move: { kind: 'ramp', ratio, masterCounts }, startAt };
  if (ratio.numerator < 0) throw new RangeError(`${name}: a preset move takes its direction from distance, not ratio`);
  if (!presetFits(whole(`${name}: distance`, distance), ratio, masterCounts)) {
    const most = `${ratio.numerator}:${ratio.denominator}`;
    throw new RangeError(
      `${name}: distance ${distance} does not fit in masterCounts ${masterCounts} at a ratio of ${most}`,
    );
  }
  return { move: { kind: 'preset', to: { counts: distance }, mostRatio: ratio, masterCounts }, startAt };
}

export function checkChange(change: FollowChange): Order {
  const name = 'follow: a change';
  knownKeys(name, change, [...MOVE_KEYS, 'shift', 'speed', 'acceleration', 'stop']);
  if ('stop' in change) {
    knownKeys(name, change, ['stop']);
    return { stop: change.stop === Number.POSITIVE_INFINITY ? change.stop : positive(`${name}: stop`, change.stop) };
  }
  if ('shift' in change) {
    knownKeys(name, change, ['shift', 'speed', 'acceleration']);
    const to = { counts: whole(`${name}: shift`, change.shift) };
    const speed = positive(`${name}: speed`, change.speed);
    const acceleration = positive(`${name}: acceleration`, change.acceleration);
    return {
      move: { kind: 'move', to, speed, rates: { acceleration, deceleration: acceleration }, superimposed: true },
    };
  }
  knownKeys(name, change, MOVE_KEYS);
  return checkMove(name, change);
}

/** A list has no times, so it holds only moves, which `startAt` can place. */
export function checkListed(move: FollowMove, index: number): Order {
  const name = `follow: changes[${index}]`;
  knownKeys(name, move, MOVE_KEYS);
  return checkMove(name, move);
}

export function firstOrders(options: FollowOptions): Order[] {
  return MOVE_KEYS.some((key) => options[key] !== undefined) ? [checkMove('follow', options as FollowMove)] : [];
}

function checkDrive(drive: DriveModel): DriveModel {
  const servoKeys = ['lagSeconds', 'feedForward', 'mostVelocity', 'mostErrorCounts'];
  knownKeys('follow: drive', drive, drive?.type === 'ideal' ? ['type'] : ['type', ...servoKeys]);
  oneOf('follow: drive.type', drive.type, ['ideal', 'servo']);
  if (drive.type === 'ideal') return drive;
  atLeast('follow: drive.lagSeconds', drive.lagSeconds, 0);
  between('follow: drive.feedForward', drive.feedForward ?? 0, 0, 1);
  atLeast('follow: drive.mostVelocity', drive.mostVelocity ?? 0, 0);
  atLeast('follow: drive.mostErrorCounts', drive.mostErrorCounts ?? 0, 0);
  return drive;
}

/** Sets up a fresh axis. */
export function configure(axis: Axis, options: FollowOptions): Axis {
  knownKeys('follow', options, [...MOVE_KEYS, ...AXIS_KEYS]);
  const { master, limiter, cycle } = axis;
  const delayTicks = whole('follow: delayTicks', options.delayTicks ?? master.delayTicks);
  master.delayTicks = between('follow: delayTicks', delayTicks, 0, MOST_DELAY_TICKS);
  master.predicts = oneOf('follow: predict', options.predict ?? true, [true, false]);
  setFilter(master, atLeast('follow: filterHertz', options.filterHertz ?? 0, 0));
  limiter.mostVelocity = atLeast('follow: mostVelocity', options.mostVelocity ?? 0, 0);
  limiter.mostAcceleration = atLeast('follow: mostAcceleration', options.mostAcceleration ?? 0, 0);
  if (options.drive !== undefined) fitDrive(axis.drive, checkDrive(options.drive));
  if (options.cycle !== undefined) {
    knownKeys('follow: cycle', options.cycle, ['lengthCounts', 'initialCounts']);
    cycle.lengthCounts = whole('follow: cycle.lengthCounts', options.cycle.lengthCounts, 1);
    cycle.initialCounts = whole('follow: cycle.initialCounts', options.cycle.initialCounts ?? 0);
    if (cycle.initialCounts >= cycle.lengthCounts)
      throw new RangeError('follow: cycle.initialCounts must be less than cycle.lengthCounts');
  }
  axis.following = true;
  return axis;
}
