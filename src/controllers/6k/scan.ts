/** What the controller watches on every tick, whatever the program is doing. */
import type { Axis } from '../../motion/axis.js';
import { ControllerError, isRunning } from '../machine/task.js';
import { pollStart } from './starts.js';
import type { AxisSettings, SixK } from './state.js';

function heedTrip({ tasks }: SixK, axis: Axis, settings: AxisSettings): void {
  settings.tripTick = axis.tripTick;
  const atLimit = axis.trip.endsWith('limit');
  if (atLimit ? settings.continuesAfterLimit : axis.ridesThroughFaults) return;
  settings.nextStart = null;
  if (!isRunning(tasks[0])) return;
  const cause = atLimit ? 'reached an end of travel' : 'faulted';
  throw new ControllerError(`the program is aborted because axis ${axis.number} ${cause}`, true);
}

export function scan(context: SixK): void {
  const { order, axes } = context.rack;
  for (let i = 0; i < order.length; i++) {
    const index = order[i];
    const settings = context.state.axes[index];
    if (settings.polledStart !== null) pollStart(context, index, settings.polledStart);
    if (axes[index].tripTick !== settings.tripTick) heedTrip(context, axes[index], settings);
  }
}
