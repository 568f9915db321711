/** An axis's moves, jogs and delays: when each starts, and what Stop and Proceed do to them. */
import { type Axis, commandedPosition, followingError, isGeared, type Move } from '../../motion/axis.js';
import { fadeGear } from '../../motion/hand-over.js';
import { startMove, stopShift } from '../../motion/moves.js';
import { isAtVelocity, TimedPhase } from '../../motion/timed-move.js';
import { disengage, motionError } from './slaving.js';
import { type AxisState, type Order, ProceedType, type Settings, SlaveMode, StartType, StopType } from './state.js';
import { accelerationScale, capped, positionScale, stopRate, toPosition, velocityScale } from './units.js';
import type { Run } from './values.js';

/** A task waits while more than this many of its axis's orders have yet to start. */
export const BUFFERED_ORDERS = 1;
const MOST_ORDERS = 64;

/** `settings` are the axis's own, with those that the statement overrides. */
export function createOrder(kind: Order['kind'], settings: Settings, amount: number, ticks: number): Order {
  const speed = capped(kind === 'jog' ? Math.abs(amount) : settings.cruise, settings.mostVelocity);
  const sign = kind === 'jog' ? Math.sign(amount) * settings.direction : 1;
  return {
    kind,
    counts: kind === 'move' ? amount * positionScale(settings) : 0,
    absolute: kind === 'move' && settings.absolute !== 0,
    velocity: sign * speed * velocityScale(settings) + 0,
    acceleration: capped(settings.acceleration, settings.mostAcceleration) * accelerationScale(settings),
    deceleration: capped(settings.deceleration, settings.mostDeceleration) * accelerationScale(settings),
    ticks,
    startType: settings.startType,
    adds: false,
  };
}

/** Plans the active order from where the axis is, at the overrides in force. `counts` is what a move has left to go. */
function plan({ rack, state }: Run, index: number, order: Order, counts: number): void {
  const [axis, { settings, slave }] = [rack.axes[index], state.axes[index]];
  const wanted = Math.abs(order.velocity) * (settings.override / 100) * (state.system.override / 100);
  const speed = capped(wanted, settings.mostVelocity * velocityScale(settings));
  const rates = { acceleration: order.acceleration, deceleration: order.deceleration };
  const superimposed = slave !== SlaveMode.off || order.adds || (order.kind === 'move' && !order.absolute);
  const move: Move =
    order.kind === 'move'
      ? { kind: 'move', to: { counts }, speed, rates, superimposed }
      : { kind: 'run', velocity: Math.sign(order.velocity) * speed, rates, superimposed };
  startMove(axis, move);
}

/** The command in counts as the program sees it: on a rotary axis, within the present turn. */
function toCounts(axis: Axis, settings: Settings): number {
  const counts = commandedPosition(axis);
  return settings.rolloverEnabled ? toPosition(settings, counts) * positionScale(settings) : counts;
}

function distanceOf(axis: Axis, settings: Settings, { counts, absolute }: Order): number {
  return absolute ? counts - toCounts(axis, settings) : counts;
}

function start(context: Run, index: number, order: Order): void {
  const [axis, own] = [context.rack.axes[index], context.state.axes[index]];
  own.active = order;
  own.stopping = false;
  own.endTick = order.ticks < 0 ? -1 : context.rack.tick + order.ticks;
  if (order.kind !== 'delay') plan(context, index, order, distanceOf(axis, own.settings, order));
}

export const leftToGo = ({ timed }: Axis): number => timed.endPosition - timed.position;

export function applyOverride(context: Run, index: number): void {
  const [axis, { active }] = [context.rack.axes[index], context.state.axes[index]];
  const { phase } = axis.timed;
  if (active && active.kind !== 'delay' && (phase === TimedPhase.move || phase === TimedPhase.run))
    plan(context, index, active, leftToGo(axis));
}

export function isGenerating(axis: Axis, own: AxisState): boolean {
  return own.active !== null || axis.timed.phase !== TimedPhase.idle || (own.slave === SlaveMode.off && isGeared(axis));
}

export function isInPosition(axis: Axis, { settleError, positionFactor }: Settings): boolean {
  return Math.abs(followingError(axis)) <= (settleError * positionFactor || 1);
}

function mayStart(axis: Axis, own: AxisState, order: Order): boolean {
  if (order.startType === StartType.sync) return false;
  // A jog with no end has been generated once it is at its speed.
  if (own.active?.kind === 'jog' && own.active.ticks < 0) return isAtVelocity(axis.timed);
  // A jog takes over from a gear that it let go of itself, but waits for a Stop.
  const takesOver = order.kind === 'jog' && !own.stopping;
  const busy = takesOver ? own.active || axis.timed.phase !== TimedPhase.idle : isGenerating(axis, own);
  if (busy) return false;
  return order.startType !== StartType.inPosition || isGeared(axis) || isInPosition(axis, own.settings);
}

/** Ends the order that is done, and starts the next if its time has come. */
export function advanceOrders(context: Run, index: number): void {
  const [axis, own] = [context.rack.axes[index], context.state.axes[index]];
  if (own.active) {
    if (own.endTick >= 0 && context.rack.tick >= own.endTick) {
      own.endTick = -1;
      if (own.active.kind === 'jog') stopShift(axis, own.active.deceleration);
    }
    if (own.endTick < 0 && axis.timed.phase === TimedPhase.idle) own.active = null;
  }
  if (own.stopping && !isGenerating(axis, own)) own.stopping = false;
  if (own.queue.length === 0 || !mayStart(axis, own, own.queue[0])) return;
  const [order] = own.queue.splice(0, 1);
  // A delay cannot hold an axis that still jogs.
  if (order.kind === 'delay' && own.active) stopShift(axis, own.active.deceleration);
  start(context, index, order);
}

function checkLimits(context: Run, index: number, order: Order): void {
  const [axis, own] = [context.rack.axes[index], context.state.axes[index]];
  const { settings } = own;
  if (!order.absolute && (isGeared(axis) || own.active || own.queue.length > 0)) return;
  const end = (order.counts + (order.absolute ? 0 : commandedPosition(axis))) / positionScale(settings);
  if (settings.mostPositionEnabled && end > settings.mostPosition)
    throw motionError(context, index, `cannot move to ${end}, which is past its PositionMax`);
  if (settings.leastPositionEnabled && end < settings.leastPosition)
    throw motionError(context, index, `cannot move to ${end}, which is past its PositionMin`);
}

export function issue(context: Run, index: number, order: Order): void {
  const [axis, own] = [context.rack.axes[index], context.state.axes[index]];
  if (!axis.drive.enabled) throw motionError(context, index, 'cannot move while it is disabled');
  if (!own.settings.motion || !context.state.system.motion)
    throw motionError(context, index, 'cannot move while Motion is off');
  if (order.absolute && own.slave !== SlaveMode.off)
    throw motionError(context, index, 'cannot make an absolute move while it follows a master');
  if (own.queue.length >= MOST_ORDERS) throw motionError(context, index, `has ${MOST_ORDERS} moves waiting already`);
  if (order.kind === 'move') checkLimits(context, index, order);
  if (order.kind === 'jog') {
    order.adds = own.slave === SlaveMode.cam;
    disengage(axis, own, order.deceleration);
  }
  own.stopped = [];
  const atOnce = order.startType === StartType.immediate || order.startType === StartType.superImmediate;
  if (atOnce && order.kind !== 'delay') start(context, index, order);
  else {
    own.queue.push(order);
    advanceOrders(context, index);
  }
}

export function stop({ rack, state }: Run, index: number, stopType: number): void {
  const [axis, own] = [rack.axes[index], state.axes[index]];
  const { active } = own;
  const rate = stopRate(own.settings);
  const endless = active?.kind === 'jog' && active.ticks < 0;
  const finishes = stopType === StopType.endMotion && !endless;
  if (active || own.queue.length > 0) {
    const resumable = active && !finishes && own.slave === SlaveMode.off && axis.timed.phase !== TimedPhase.stop;
    const rest = resumable ? remainder(axis, own, active, rack.tick) : null;
    own.stopped = stopType === StopType.abort ? [] : [rest, ...own.queue];
  }
  disengage(axis, own, rate);
  // A gear or cam that a jog let go of is still dying away, at the jog's rate.
  fadeGear(axis, rate);
  own.queue = [];
  if (!finishes) {
    own.active = null;
    if (axis.timed.phase !== TimedPhase.idle) stopShift(axis, rate);
  }
  own.stopping = isGenerating(axis, own);
}

function remainder(axis: Axis, own: AxisState, order: Order, tick: number): Order {
  const rest = { ...order, startType: StartType.generatorCompleted, ticks: own.endTick < 0 ? -1 : own.endTick - tick };
  if (order.kind !== 'move' || order.absolute) return rest;
  return { ...rest, absolute: true, counts: toCounts(axis, own.settings) + leftToGo(axis) };
}

export function proceed(context: Run, index: number, proceedType: number): void {
  const own = context.state.axes[index];
  const orders = own.stopped.slice(proceedType === ProceedType.continue ? 0 : 1);
  own.stopped = [];
  if (proceedType !== ProceedType.clearMotion) for (const order of orders) if (order) issue(context, index, order);
}
