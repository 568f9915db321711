/** What the controller watches on every tick, whatever the program is doing. */
import type { Axis } from '../../motion/axis.js';
import type { Edge } from '../../motion/inputs.js';
import { guardFollowingError } from '../../motion/protection.js';
import { ControllerError, isRunning } from '../machine/task.js';
import type { AxisSettings } from './axis-settings.js';
import { endProgram, raiseError, watchOnConditions } from './interrupts.js';
import { pollStart } from './starts.js';
import type { SixK } from './state.js';
import { ErrorBit } from './status-tables.js';
import { halt, killAxes, pause, stopAxes, tryToContinue } from './stops.js';
import { heedTrigger } from './triggers.js';

function errorBitOf({ trip }: Axis): number {
  if (trip.endsWith('limit')) return trip.includes('soft') ? ErrorBit.softLimit : ErrorBit.hardLimit;
  return trip === 'drive-fault' ? ErrorBit.driveFault : ErrorBit.positionError;
}

function heedTrip(context: SixK, axis: Axis, settings: AxisSettings): void {
  settings.tripTick = axis.tripTick;
  settings.shift = null;
  settings.interruptedMove = null;
  const atLimit = axis.trip.endsWith('limit');
  const fatal = !(atLimit ? settings.continuesAfterLimit : axis.ridesThroughFaults && axis.following);
  if (fatal) settings.nextStart = null;
  if (raiseError(context, errorBitOf(axis), fatal) || !fatal || !isRunning(context.tasks[0])) return;
  endProgram(context);
  const cause = atLimit ? 'reached an end of travel' : 'faulted';
  throw new ControllerError(`the program is aborted because axis ${axis.number} ${cause}`, true);
}

function heedStopInput(context: SixK, axisNumber: number): void {
  const { rack, state } = context;
  stopAxes(context, axisNumber > 0 ? [axisNumber - 1] : rack.order, state.continuesAfterStop);
  if (axisNumber === 0 && !state.continuesAfterStop) halt(context, ErrorBit.stopInput);
  else if (!raiseError(context, ErrorBit.stopInput, false) && axisNumber === 0) pause(context);
}

function heedEdge(context: SixK, edge: Edge): void {
  const { rack, state } = context;
  const role = state.inputFunctions[edge.input] ?? 'A';
  if (role === 'H') {
    if (edge.triggers) heedTrigger(context, edge);
  } else if (edge.level === 0) {
    if (role === 'E') state.continuing = true;
  } else if (role === 'E') {
    if (state.pauseStopsMotion) stopAxes(context, rack.order, true);
    pause(context);
  } else if (role === 'C' || role === 'F') {
    killAxes(context, rack.order);
    halt(context, role === 'C' ? ErrorBit.killInput : ErrorBit.userFault);
  } else if (role.endsWith('D')) {
    heedStopInput(context, Number(role.slice(0, -1)));
  }
}

export function scan(context: SixK): void {
  const { rack, state } = context;
  const { order, axes, inputs } = rack;
  for (let i = 0; i < inputs.edges.length; i++) heedEdge(context, inputs.edges[i]);
  for (let i = 0; i < order.length; i++) {
    const index = order[i];
    const settings = state.axes[index];
    if (settings.mostErrorCounts > 0)
      guardFollowingError(axes[index], settings.mostErrorCounts, rack.tick, rack.outcomes);
    if (axes[index].tripTick !== settings.tripTick) heedTrip(context, axes[index], settings);
    if (settings.polledStart !== null) pollStart(context, index, settings.polledStart);
  }
  if (state.continuing) tryToContinue(context);
  if (state.on.enabled !== 0) watchOnConditions(context);
}
