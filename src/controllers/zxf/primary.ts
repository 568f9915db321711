/** The primary encoder: how it is measured, its counter, and the breakpoint that statements act from. */
import { isGeared } from '../../motion/axis.js';
import { Signal } from '../../motion/ports.js';
import { assignMaster, stepOf } from '../../motion/rack.js';
import { ticksCovering } from '../../motion/time.js';
import { motorOf, type Zxf } from './state.js';

export const PRIMARY = Signal.encoder;

/** Measures the primary as TF and FSP now say. The manual's profiles have no lag behind it, so neither has the model. */
export function watchPrimary(context: Zxf): void {
  const { rack, state } = context;
  const motor = motorOf(context);
  const { master } = motor;
  const turned = master.rectified === state.modes.FSP;
  master.rectified = !state.modes.FSP;
  master.delayTicks = 0;
  master.predicts = false;
  master.windowTicks = ticksCovering(state.settings.TF);
  if (master.signal !== PRIMARY || (turned && !isGeared(motor))) assignMaster(rack, motor, PRIMARY);
}

/** The hardware counter, which counts up and down whatever FSP says. */
export function counterOf({ rack, state }: Zxf): number {
  return rack.signals[PRIMARY] - state.counterZero;
}

/**
 * The encoder's count as the program has it. In the tick in which a wait ends, that is the count that ended it, so a
 * profile does not depend on where the ticks fell.
 */
export function programReading({ rack, state }: Zxf): number {
  return state.breakpoint.tick === rack.tick ? state.breakpoint.reading : rack.signals[PRIMARY];
}

export function setBreakpoint({ rack, state }: Zxf, reading: number): void {
  state.breakpoint.tick = rack.tick;
  state.breakpoint.reading = reading;
}

/** Sets the breakpoint at the first count past the end of the sloped ramp that has ended in this tick, if one has. */
export function breakAtRampEnd(context: Zxf): void {
  const { rack } = context;
  const { gear, master } = motorOf(context);
  if (gear.endedRampCounts === 0) return;
  // A ramp's length is rounded to a millionth of a count.
  const since = Math.floor(Math.abs(master.position - gear.originMaster) + 1e-7);
  setBreakpoint(context, rack.signals[PRIMARY] - since * Math.sign(stepOf(rack, PRIMARY)));
}
