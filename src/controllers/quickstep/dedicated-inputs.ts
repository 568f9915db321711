/** An axis's dedicated inputs: two of its own, and five that the program assigns from the general inputs. */
import { isOnLimitSwitch } from '../../motion/axis.js';
import type { Edge } from '../../motion/inputs.js';
import { Input } from '../../motion/ports.js';
import type { Quickstep, Servo } from './state.js';

/** Each one's bit in the status and polarity registers. The manual calls the registration input "Index" there. */
export const Dedicated = { index: 0, home: 1, start: 2, reset: 3, reverse: 4, forward: 5, registration: 6 } as const;

const ASSIGNED = [null, 'homeInput', 'startInput', 'resetInput', 'reverseInput', 'forwardInput', null] as const;

/** Its index among the input ports, or -1 if it has none. */
function portOf(servo: Servo, index: number, bit: number): number {
  const key = ASSIGNED[bit];
  if (key) return servo[key] - 1;
  return (bit === Dedicated.index ? Input.index : Input.registration) + index;
}

export function isActive({ rack, state }: Quickstep, index: number, bit: number): boolean {
  const servo = state.servos[index];
  const port = portOf(servo, index, bit);
  return port >= 0 && rack.inputs.levels[port] !== ((servo.polarity >> bit) & 1);
}

/** The state that an edge leaves that input in, or nothing if it is another input's edge. */
export function stateAfter(edge: Edge, servo: Servo, index: number, bit: number): boolean | undefined {
  return edge.input === portOf(servo, index, bit) ? edge.level !== ((servo.polarity >> bit) & 1) : undefined;
}

/** Also true after a pulse that came and went within the tick. */
export function wasActive(context: Quickstep, index: number, bit: number): boolean {
  const { edges } = context.rack.inputs;
  for (let i = 0; i < edges.length; i++) if (stateAfter(edges[i], context.state.servos[index], index, bit)) return true;
  return isActive(context, index, bit);
}

/** The twin's own travel switches count as wired to the limit inputs. */
export function isAtLimit(context: Quickstep, index: number, direction: number): boolean {
  const bit = direction > 0 ? Dedicated.forward : Dedicated.reverse;
  return isActive(context, index, bit) || isOnLimitSwitch(context.rack.axes[index], direction);
}

export function dedicatedBits(context: Quickstep, index: number): number {
  let bits = 0;
  for (let bit = 0; bit < ASSIGNED.length; bit++) if (isActive(context, index, bit)) bits |= 1 << bit;
  if (isAtLimit(context, index, 1)) bits |= 1 << Dedicated.forward;
  if (isAtLimit(context, index, -1)) bits |= 1 << Dedicated.reverse;
  return bits;
}
