import { defer, ignoreElements, isObservable, NEVER, type OperatorFunction, takeUntil, tap } from 'rxjs';
import {
  type Axis,
  actualPosition,
  axisStatus,
  commandVelocity,
  createAxis,
  followingError,
  totalRatio,
} from '../motion/axis.js';
import { startCam } from '../motion/cam/engage.js';
import type { Outcome } from '../motion/events.js';
import { restartCycle } from '../motion/master-cycle.js';
import { presentOrigin, trails, watchSignal } from '../motion/measurement.js';
import { holdMove, startMove, stopAxis } from '../motion/moves.js';
import { stepAxis } from '../motion/step-axis.js';
import { checkCam } from './follow-cam.js';
import { checkChange, checkListed, configure, type FollowOptions, firstOrders, type Order } from './follow-options.js';
import { eachTick, type MasterSample } from './master.js';

/** A follower at one tick. Positions are whole counts from where it started. A fresh object: it can be kept. */
export interface FollowerSample {
  tick: number;
  /** The master's position. */
  master: number;
  command: number;
  actual: number;
  /** Their changes since the tick before. */
  commandStep: number;
  actualStep: number;
  /** Where the profile wants the follower, less where it is. */
  error: number;
  /** Commanded counts a second. */
  velocity: number;
  ratio: number;
  cyclePosition: number;
  /** Master cycles completed. */
  cycle: number;
  /** Bits as in `AXIS_STATUS`. */
  status: number;
  /** A limit that binds, a trip, a late start; nearly always empty. */
  events: readonly Outcome[];
}

const MOST_WAITING_CHANGES = 10_000;
const NO_EVENTS: readonly Outcome[] = Object.freeze([]);

type Waiting = Exclude<Order, { stop: number }>;

function attach(axis: Axis, { position, step }: MasterSample): void {
  // A follower that trails starts level with a master at rest, so that its lag shows in its position.
  watchSignal(axis.master, 0, 1, position - step, trails(axis.master) ? 0 : step);
  restartCycle(axis.cycle, axis.master.position, axis.master.position);
}

/** `exactFrom` is where the master was a tick ago: a start crossed since then can still be met exactly. */
function begin(axis: Axis, { move, startAt }: Waiting, exactFrom: number, events: Outcome[]): void {
  const present = presentOrigin(axis.master);
  if (startAt === undefined) {
    startMove(axis, move);
  } else if (startAt > present) {
    holdMove(axis, move, { kind: 'cycle', counts: startAt, mark: { origin: 0, restarts: axis.cycle.restarts } });
  } else if (startAt >= Math.min(exactFrom, present)) {
    startMove(axis, move, startAt);
  } else {
    events.push({
      kind: 'note',
      type: 'late-start',
      message: `the master had passed ${startAt}; started at ${present}`,
    });
    startMove(axis, move);
  }
}

/**
 * A follower axis. Its command is a function of the master's position, so it neither drifts nor depends on speed.
 * A change that arrives between two ticks acts at the first of them and shows in the second.
 */
export function follow(options: FollowOptions): OperatorFunction<MasterSample, FollowerSample> {
  const fresh = configure(createAxis(1), options);
  const cam = checkCam(options);
  const { changes = [] } = options;
  if (!isObservable(changes) && !Array.isArray(changes))
    throw new TypeError('follow: changes must be an array or an observable');
  const listed = [...firstOrders(options), ...(isObservable(changes) ? [] : changes.map(checkListed))];

  return (master) =>
    defer(() => {
      const axis = structuredClone(fresh);
      const waiting: Waiting[] = [];
      const events: Outcome[] = [];
      let stopped = false;
      let exactFrom = Number.POSITIVE_INFINITY;

      const accept = (order: Order): void => {
        if ('stop' in order) {
          waiting.length = 0;
          stopped = true;
          stopAxis(axis, order.stop);
        } else if (waiting.push(order) > MOST_WAITING_CHANGES) {
          throw new RangeError(`follow: more than ${MOST_WAITING_CHANGES} changes are waiting`);
        }
      };

      const step = ({ tick, position }: MasterSample): FollowerSample => {
        while (waiting.length > 0 && !axis.held) begin(axis, waiting.shift() as Waiting, exactFrom, events);
        exactFrom = presentOrigin(axis.master);
        const actualBefore = actualPosition(axis);
        stepAxis(axis, position, tick, events, cam?.cams);
        const actual = actualPosition(axis);
        return {
          tick,
          master: position,
          command: axis.command,
          actual,
          commandStep: axis.command - axis.previousCommand,
          actualStep: actual - actualBefore,
          error: followingError(axis),
          velocity: commandVelocity(axis),
          ratio: totalRatio(axis),
          cyclePosition: axis.cycle.position,
          cycle: axis.cycle.number,
          status: axisStatus(axis),
          events: events.length > 0 ? events.splice(0) : NO_EVENTS,
        };
      };

      for (const order of listed) accept(order);
      const live = isObservable(changes)
        ? changes.pipe(
            tap((change) => accept(checkChange(change))),
            ignoreElements(),
          )
        : NEVER;
      return master.pipe(
        // A notifier that never emits is subscribed first, passes on its errors, and ends with the master.
        takeUntil(live),
        eachTick(
          'follow',
          (sample) => sample?.tick,
          (first) => {
            attach(axis, first);
            if (cam && !stopped) startCam(axis, cam.cams, cam.start);
            return step;
          },
        ),
      );
    });
}
