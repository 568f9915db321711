/** An encoder port that nothing else drives carries the feedback of the axis with its number. */
import { Signal } from '../../motion/ports.js';
import type { Rack } from '../../motion/rack.js';

/** Whether a recording or a simulated master sets this port. */
export function isDriven(rack: Rack, port: number): boolean {
  return rack.drivenSignals.includes(port);
}

/** The signal that an axis sees when it names this one. */
export function wired(rack: Rack, signal: number, follower: number): number {
  const index = signal - Signal.encoder;
  const isFeedback = index !== follower && rack.axes[index]?.used && !isDriven(rack, signal);
  return isFeedback ? Signal.actual + index : signal;
}
