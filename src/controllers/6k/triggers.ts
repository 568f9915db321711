/** What a trigger input does by itself: it captures positions, and may start a registration move. */
import { type Axis, commandVelocity, isMoving, type Move } from '../../motion/axis.js';
import type { Edge } from '../../motion/inputs.js';
import { canStopAt, startMove } from '../../motion/moves.js';
import { Signal } from '../../motion/ports.js';
import { latchActual, latchCommand, latchMaster, latchSignal, type Rack } from '../../motion/rack.js';
import { isDriven } from '../machine/wiring.js';
import { TRIGGERS } from './axis-settings.js';
import { raiseError } from './interrupts.js';
import { cancelStart } from './starts.js';
import type { SixK } from './state.js';
import { ErrorBit } from './status-tables.js';
import { killAxes } from './stops.js';

function cyclePositionAt(rack: Rack, axis: Axis, edge: Edge): number {
  const { origin, lengthCounts, number, position } = axis.cycle;
  const latched = latchMaster(rack, axis, edge) - origin;
  const rolledOverSince = latched < 0 && position >= 0 && number > 0;
  return rolledOverSince ? latched + lengthCounts : latched;
}

function register(context: SixK, index: number, trigger: number): void {
  const [axis, settings] = [context.rack.axes[index], context.state.axes[index]];
  const { registration } = settings;
  const planned = registration.moves[trigger];
  if (!planned || !isMoving(axis) || (registration.once && registration.outcome !== 'none')) return;
  const { command, encoder } = settings.captures[trigger];
  if (Math.abs(command - axis.offset - registration.startCounts) < registration.lockOutCounts) return;
  const direction = Math.sign(commandVelocity(axis)) || settings.direction;
  const to = { counts: (settings.servo ? encoder : command) + direction * planned.counts, absolute: true };
  if (!canStopAt(axis, to, planned.rates.deceleration)) {
    registration.outcome = 'impossible';
    killAxes(context, [index]);
    const message = `axis ${axis.number} cannot stop within its registration distance, and is killed`;
    context.rack.outcomes.push({ kind: 'fault', type: 'registration', axis: axis.number, message });
    raiseError(context, ErrorBit.registration, false);
    return;
  }
  const move: Move = { kind: 'move', to, speed: planned.speed, rates: planned.rates };
  registration.outcome = 'made';
  settings.shift = null;
  settings.lastMove = move;
  cancelStart(axis, settings);
  startMove(axis, move);
}

export function heedTrigger(context: SixK, edge: Edge): void {
  const { rack, state } = context;
  const trigger = edge.input;
  state.triggered |= 1 << trigger;
  if (trigger >= TRIGGERS.length) return;
  state.lastTrigger = trigger;
  for (const [index, axis] of rack.axes.entries()) {
    const settings = state.axes[index];
    const capture = settings.captures[trigger];
    const port = Signal.encoder + index;
    capture.command = latchCommand(axis, edge.fraction);
    capture.encoder = isDriven(rack, port) ? latchSignal(rack, port, edge) : latchActual(axis, edge.fraction);
    capture.cyclePosition = cyclePositionAt(rack, axis, edge);
    if (settings.registration.enabled) register(context, index, trigger);
  }
}
