/** What the controller does by itself on each tick, before the program runs. */
import { type Axis, commandVelocity } from '../../motion/axis.js';
import { isCamming } from '../../motion/cam/engage.js';
import { GearPhase } from '../../motion/gear.js';
import { enableDrive } from '../../motion/moves.js';
import { guardFollowingError } from '../../motion/protection.js';
import { TICKS_PER_SECOND } from '../../motion/time.js';
import { reportError } from '../machine/machine.js';
import type { Declarations } from './compiler.js';
import { ERROR } from './errors.js';
import { callHandler, scanEvents } from './interrupts.js';
import { advanceOrders } from './orders.js';
import { feedbackVelocity } from './properties/axis.js';
import { keepSimulated } from './properties/settings.js';
import { dropOrders, noteDrive, releaseMaster, setMode } from './slaving.js';
import { type AxisState, SlaveMode } from './state.js';
import { toVelocity } from './units.js';
import type { Run } from './values.js';

/** An error that belongs to no statement. It is offered to the handlers, and stops no task. */
function raise({ state, tasks }: Run, declared: Declarations, code: number, message: string): void {
  state.lastError = { code, message };
  callHandler(tasks[0], declared, code, true);
}

function hasLetGo(axis: Axis, { slave, settings }: AxisState): boolean {
  if (slave === SlaveMode.cam) return !isCamming(axis);
  return slave === SlaveMode.gear && settings.gearRatio !== 0 && axis.gear.phase === GearPhase.idle;
}

/** The kernel takes a link to a cam with no sound table for no link. The program is told why. */
function explainEnd(context: Run, declared: Declarations, { cam: run }: Axis): void {
  const { rack, state } = context;
  if (run?.ranOff !== 'end' && run?.ranOff !== 'start') return;
  const { next, previous } = rack.cams[run.cam];
  const linked = run.ranOff === 'end' ? next : previous;
  if (linked < 0 || rack.cams[linked].table) return;
  const message = state.cams[linked].fault || `${state.names.cam[linked]} has no table`;
  reportError(rack, message, 0);
  raise(context, declared, ERROR.cam, message);
}

function watchSpeed(context: Run, declared: Declarations, index: number): void {
  const { rack, state } = context;
  const [axis, own] = [rack.axes[index], state.axes[index]];
  const { overspeed, mostVelocity } = own.settings;
  if (overspeed > 0 && axis.drive.enabled && Math.abs(feedbackVelocity(context, index)) > overspeed) {
    const message = `axis ${axis.number} went faster than its VelocityOverspeed`;
    enableDrive(axis, false);
    rack.outcomes.push({ kind: 'fault', type: 'overspeed', axis: axis.number, message });
    raise(context, declared, ERROR.axisFault, message);
  }
  if (mostVelocity === 0 || !axis.following) return;
  if (Math.abs(toVelocity(own.settings, commandVelocity(axis))) <= mostVelocity) return;
  // A cam can pass the limit in every cycle; that is one episode.
  if (own.fastTick < 0 || rack.tick - own.fastTick >= TICKS_PER_SECOND) {
    const message = `axis ${axis.number} follows its master faster than its VelocityMax`;
    rack.outcomes.push({ kind: 'note', type: 'velocity-limit', axis: axis.number, message });
  }
  own.fastTick = rack.tick;
}

function scanAxis(context: Run, declared: Declarations, index: number): void {
  const { rack, state } = context;
  const [axis, own] = [rack.axes[index], state.axes[index]];
  const { mostError, positionFactor } = own.settings;
  if (mostError > 0) guardFollowingError(axis, mostError * positionFactor, rack.tick, rack.outcomes);
  watchSpeed(context, declared, index);
  if (axis.tripTick === rack.tick) {
    dropOrders(own);
    const code = axis.trip === 'position-error' ? ERROR.positionError : ERROR.axisFault;
    raise(context, declared, code, `${state.names.axis[index]}: ${axis.trip.replaceAll('-', ' ')}`);
  }
  if (hasLetGo(axis, own)) {
    if (own.slave === SlaveMode.cam) explainEnd(context, declared, axis);
    setMode(axis, own, SlaveMode.off);
    own.active = null;
  }
  keepSimulated(context, index);
  noteDrive(context, index);
  advanceOrders(context, index);
}

export function scan(context: Run, declared: Declarations): void {
  const { order } = context.rack;
  for (let i = 0; i < order.length; i++) scanAxis(context, declared, order[i]);
  // Releasing a master reorders the axes, so it has a loop of its own.
  for (let index = 0; index < context.state.axes.length; index++) releaseMaster(context, index);
  if (declared.events.length > 0) scanEvents(context, declared.events);
}
