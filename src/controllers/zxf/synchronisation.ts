/** What changes the ratio from outside the program: marks on the material, and the two ratio inputs. */
import type { Edge } from '../../motion/inputs.js';
import { latchSignal } from '../../motion/rack.js';
import { reportError } from '../machine/machine.js';
import { steer } from './moves.js';
import { PRIMARY } from './primary.js';
import type { Zxf } from './state.js';

export const MOST_PERCENT = 5000;

/** Keeps a sum of decimal steps a short decimal, so that the ratio stays a fraction of whole numbers. */
const tidy = (percent: number): number => Math.round(percent * 1e6) / 1e6;
const clamp = (percent: number): number => Math.min(MOST_PERCENT, Math.max(0, percent));

/** Corrections add up. That makes the total proportional to the phase error, which is how the phase comes back. */
export function passMark(context: Zxf, edge: Edge): void {
  const { rack, state } = context;
  const { sync, modes, settings, move } = state;
  if (!modes.FSK && !modes.FSL) return;
  const reading = latchSignal(rack, PRIMARY, edge);
  const last = sync.markReading;
  sync.markReading = reading;
  if (last === null) return;
  const counts = Math.abs(reading - last);
  if (modes.FSK) {
    sync.learntCounts = counts;
  } else if (settings.FC === 0) {
    reportError(rack, 'a mark is ignored: FC has been neither set nor learnt', 0);
  } else if (move?.following && move.cause === 'go') {
    const step = ((counts - settings.FC) * settings.FIN) / settings.FBS;
    sync.correction = tidy(clamp(move.speed + sync.correction + step) - move.speed);
    if (step !== 0) steer(context, reading);
  }
}

/** One step of FIN for each tick in which a ratio input is on. */
export function heedRatioInputs(context: Zxf): void {
  const { rack, state } = context;
  const { inputs, settings, move } = state;
  const steps = Number((rack.inputs.bits & inputs.X) !== 0) - Number((rack.inputs.bits & inputs.Y) !== 0);
  if (steps === 0) return;
  settings.FOL = tidy(clamp(settings.FOL + steps * settings.FIN));
  if (!move?.following) return;
  move.speed = tidy(clamp(move.speed + steps * settings.FIN));
  steer(context);
}
