/** Gearing and camming: choosing a master, engaging, letting go, and what a disabled drive does to them. */
import { type Axis, isGeared, isMoving } from '../../motion/axis.js';
import { camStartFault, setCamRatio, startCam } from '../../motion/cam/engage.js';
import { fadeGear, lostSince, rejoin } from '../../motion/hand-over.js';
import { enableDrive, startMove, stopAxis, stopShift } from '../../motion/moves.js';
import { Signal } from '../../motion/ports.js';
import { assignMaster, useAxis } from '../../motion/rack.js';
import { type Ratio, ratioOf } from '../../motion/ratio.js';
import { BasicError, ERROR } from './errors.js';
import { type AxisState, SlaveMode, type Source } from './state.js';
import { demandTable } from './tables.js';
import { masterScale, positionScale, stopRate } from './units.js';
import type { Run } from './values.js';

export function motionError({ state }: Run, index: number, text: string): BasicError {
  return new BasicError(ERROR.motion, `${state.names.axis[index]} ${text}`);
}

export function signalOf({ kind, axis }: Source): number {
  if (kind === 'clock') return Signal.clock;
  return axis + (kind === 'command' ? Signal.command : kind === 'feedback' ? Signal.actual : Signal.encoder);
}

/**
 * Feedback costs a cycle, and a master whose axis is computed after its follower costs another. For a command or a
 * feedback that second one comes from the order of stepping. An external encoder has to be told.
 */
function delayTicks({ kind, axis }: Source, follower: number): number {
  if (kind === 'external') return axis > follower ? 2 : 1;
  return kind === 'feedback' ? 1 : 0;
}

export function setSource(context: Run, index: number, source: Source | null): void {
  const { rack, state } = context;
  const [axis, own] = [rack.axes[index], state.axes[index]];
  if (source?.kind === own.source?.kind && source?.axis === own.source?.axis) return;
  if (own.slave !== SlaveMode.off) throw motionError(context, index, 'cannot change its master while it follows one');
  if (source?.kind === 'command' || source?.kind === 'feedback') {
    if (source.axis === index) throw motionError(context, index, 'cannot be its own master');
    useAxis(rack, source.axis);
  }
  own.source = source;
  own.releasing = !source;
  if (!source) return;
  axis.master.delayTicks = delayTicks(source, index);
  assignMaster(rack, axis, signalOf(source));
}

/** The kernel brakes a gear only on an axis that has a master, so `MasterSource = None` waits for the stop. */
export function releaseMaster({ rack, state }: Run, index: number): void {
  const [axis, own] = [rack.axes[index], state.axes[index]];
  if (!own.releasing || isGeared(axis)) return;
  own.releasing = false;
  axis.master.delayTicks = 0;
  assignMaster(rack, axis, -1);
}

export function setMode(axis: Axis, own: AxisState, mode: number): void {
  own.slave = mode;
  own.shift = axis.shift;
  axis.following = mode !== SlaveMode.off;
  axis.ridesThroughFaults = axis.following;
}

/** Units of the follower, or of its table, for one count of the master; times `scale`. */
function ratioFor({ state }: Run, { settings, source }: AxisState, scale: number): Ratio {
  return ratioOf(settings.gearRatio * scale, source ? masterScale(state, source) : 1);
}

export function applyRatio(context: Run, index: number): void {
  const [axis, own] = [context.rack.axes[index], context.state.axes[index]];
  if (own.slave === SlaveMode.cam) setCamRatio(axis, ratioFor(context, own, 1));
  else if (own.slave === SlaveMode.gear)
    startMove(axis, { kind: 'ramp', ratio: ratioFor(context, own, positionScale(own.settings)), masterCounts: 0 });
}

/** Turns gearing or camming off. Its share of the velocity dies away at this rate. */
export function disengage(axis: Axis, own: AxisState, deceleration: number): void {
  if (own.slave === SlaveMode.off) return;
  setMode(axis, own, SlaveMode.off);
  fadeGear(axis, deceleration);
}

function engageCam(context: Run, index: number): void {
  const { rack, state } = context;
  const own = state.axes[index];
  const { settings } = own;
  if (own.stopping) throw motionError(context, index, 'cannot start camming during a Stop');
  if (settings.firstCam === 0) throw motionError(context, index, 'has no FirstCam');
  const start = {
    cam: settings.firstCam - 1,
    offset: settings.firstCamOffset,
    ratio: ratioFor(context, own, 1),
    scale: positionScale(settings),
    deceleration: stopRate(settings),
  };
  demandTable(context, start.cam);
  const fault = camStartFault(rack.cams, start);
  if (fault) throw new BasicError(ERROR.cam, `${state.names.cam[start.cam]}: ${fault}; set FirstCamOffset`);
  startCam(rack.axes[index], rack.cams, start);
}

export function setSlave(context: Run, index: number, mode: number): void {
  const [axis, own] = [context.rack.axes[index], context.state.axes[index]];
  if (mode === SlaveMode.off) disengage(axis, own, stopRate(own.settings));
  if (mode === own.slave) return;
  const [wanted, other] = mode === SlaveMode.gear ? ['gearing', 'camming'] : ['camming', 'gearing'];
  if (own.slave !== SlaveMode.off) throw motionError(context, index, `cannot start ${wanted} during ${other}`);
  if (own.active?.kind === 'move' || own.queue.some(({ kind }) => kind === 'move'))
    throw motionError(context, index, `cannot start ${wanted} during a move`);
  if (!own.source) throw motionError(context, index, 'has no MasterSource');
  if (mode === SlaveMode.cam) engageCam(context, index);
  // The master takes over from a jog, as a minimum-speed master needs.
  stopShift(axis, Number.POSITIVE_INFINITY);
  dropOrders(own);
  setMode(axis, own, mode);
  if (mode === SlaveMode.gear) applyRatio(context, index);
}

export function dropOrders(own: AxisState): void {
  own.active = null;
  own.queue = [];
  own.stopped = [];
  own.stopping = false;
}

/** Acts on a drive that has gone off or come on, by whoever's hand. */
export function noteDrive({ rack, state }: Run, index: number): void {
  const [axis, own] = [rack.axes[index], state.axes[index]];
  const { enabled } = axis.drive;
  if (!enabled && own.wasEnabled) dropOrders(own);
  // A follower that lets go with its drive off is at rest already. A ramp left running would start it when enabled.
  if (!enabled && own.slave === SlaveMode.off && isMoving(axis)) {
    stopAxis(axis, Number.POSITIVE_INFINITY);
    own.stopping = false;
  }
  if (enabled && !own.wasEnabled && own.slave !== SlaveMode.off) {
    const lost = Math.abs(lostSince(axis, own.shift));
    const most = own.settings.mostError * own.settings.positionFactor || axis.drive.mostErrorCounts;
    if (most > 0 && lost > most) {
      enableDrive(axis, false);
      axis.trip = 'position-error';
      // The next scan hands it to the program's error handlers.
      axis.tripTick = rack.tick + 1;
      const message = `axis ${axis.number} was enabled ${Math.round(lost)} counts from its command, past its largest allowed following error`;
      rack.outcomes.push({ kind: 'fault', type: 'position-error', axis: axis.number, message });
      return;
    }
    rejoin(axis, own.shift);
    axis.trip = '';
  }
  own.wasEnabled = enabled;
  if (enabled) own.shift = axis.shift;
}

export function applyEnable(context: Run, index: number): void {
  const { rack, state } = context;
  noteDrive(context, index);
  enableDrive(rack.axes[index], state.system.enabled !== 0 && state.axes[index].settings.enabled !== 0);
  noteDrive(context, index);
}
