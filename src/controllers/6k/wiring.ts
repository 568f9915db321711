/** An encoder port that nothing else drives carries the feedback of the axis with its number. */
import { Signal } from '../../motion/ports.js';
import { assignMaster, type Rack } from '../../motion/rack.js';

/** Whether a recording or a simulated master sets this port. The latter shows only from the first tick. */
export function isDriven(rack: Rack, port: number): boolean {
  return rack.signalTicks[port] > 0 || rack.outsideSignals.includes(port);
}

/** The signal that an axis sees when it names this one. At power-up that is left to `settleWiring`. */
export function wired(rack: Rack, signal: number, follower: number): number {
  const index = signal - Signal.encoder;
  const isFeedback = rack.tick > 0 && index !== follower && rack.axes[index]?.used && !isDriven(rack, signal);
  return isFeedback ? Signal.actual + index : signal;
}

/** On the first tick, before any axis has moved, so the port and the feedback both still read 0. */
export function settleWiring(rack: Rack): void {
  for (const [index, axis] of rack.axes.entries()) {
    const signal = wired(rack, axis.master.signal, index);
    if (signal === axis.master.signal) continue;
    const cycle = { ...axis.cycle };
    assignMaster(rack, axis, signal, axis.master.sign);
    Object.assign(axis.cycle, cycle);
  }
}
