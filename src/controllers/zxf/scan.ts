/** What the controller watches on every tick, whatever the program is doing. */
import { frameVelocity } from '../../motion/axis.js';
import type { Edge } from '../../motion/inputs.js';
import { latchActual } from '../../motion/rack.js';
import { reportError } from '../machine/machine.js';
import { ControllerError, endTask, isRunning } from '../machine/task.js';
import { launch, ratesOf, settle, steer, stop } from './moves.js';
import { MOST_INPUTS, motorOf, type Zxf } from './state.js';
import { heedRatioInputs, passMark } from './synchronisation.js';

/** A stop or a kill from outside the program. It throws the program away, unless SSH1 saves it from a stop. */
export function interrupt(context: Zxf, kills: boolean): void {
  const { state, tasks } = context;
  stop(context, kills);
  state.jogHeld = true;
  if (state.modes.SSH && !kills) return;
  state.profiling = false;
  endTask(tasks[0]);
}

/** The registration input with the highest number starts REG1, the next REG2, and so on. */
function register(context: Zxf, edge: Edge): void {
  const { rack, state } = context;
  const { move, settings } = state;
  if (!move || move.stopping || move.cause !== 'go') return;
  let index = 0;
  for (let input = edge.input + 1; input < MOST_INPUTS; input++) index += (state.inputs.Q >>> input) & 1;
  const defined = state.registrations[index];
  if (!defined || (move.following && state.modes.FSF)) {
    reportError(rack, `registration is ignored: ${defined ? 'it needs FSF0' : `REG${index + 1} is not defined`}`, 0);
    return;
  }
  const motor = motorOf(context);
  const { A, AD, V, FOL, D } = { ...settings, ...defined };
  const direction = Math.sign(frameVelocity(motor)) || move.direction;
  launch(context, {
    ...move,
    cause: 'registration',
    speed: move.following ? FOL : V,
    ramp: 'timed',
    rates: ratesOf(state, A, AD),
    end: { position: latchActual(motor, edge.fraction) - motor.offset + direction * Math.abs(D), direction },
  });
}

function heedEdge(context: Zxf, edge: Edge): void {
  if (!edge.triggers || edge.input >= MOST_INPUTS) return;
  const { inputs } = context.state;
  const bit = 1 << edge.input;
  if (bit & inputs.I) passMark(context, edge);
  else if (bit & inputs.Q) register(context, edge);
  else if (bit & (inputs.C | inputs.D)) interrupt(context, (bit & inputs.C) !== 0);
}

function heedJogInputs(context: Zxf): void {
  const { rack, state } = context;
  const { inputs, modes, settings, move } = state;
  const { bits } = rack.inputs;
  const asked = modes.OSE ? Number((bits & inputs.J) !== 0) - Number((bits & inputs.K) !== 0) : 0;
  if (asked === 0) state.jogHeld = false;
  if (move ? move.cause !== 'jog' || move.stopping : asked === 0 || state.jogHeld) return;
  // With position tracking the primary gives the direction, whichever input is on.
  const direction = modes.FSI && modes.FSP ? Math.abs(asked) : asked;
  const timedSpeed = bits & inputs.L ? settings.JVH : settings.JVL;
  const speed = modes.FSI ? settings.FOL : timedSpeed;
  if (!move) {
    if (!motorOf(context).drive.enabled) return;
    const rates = ratesOf(state, settings.JA, settings.JAD);
    launch(context, {
      cause: 'jog',
      following: modes.FSI,
      direction,
      speed,
      ramp: 'timed',
      rates,
      end: null,
      stopping: false,
    });
  } else if (direction !== move.direction) {
    stop(context);
  } else if (speed !== move.speed) {
    move.speed = speed;
    steer(context);
  }
}

/** The kernel has already begun to stop the motor. */
function heedTrip(context: Zxf): void {
  const { state, tasks } = context;
  const { trip, tripTick } = motorOf(context);
  state.tripTick = tripTick;
  state.jogHeld = true;
  state.profiling = false;
  if (state.move) state.move.stopping = true;
  if (!isRunning(tasks[0])) return;
  const cause = trip.endsWith('limit') ? 'reached an end of travel' : 'faulted';
  throw new ControllerError(`the program is aborted because the motor ${cause}`, true);
}

export function scan(context: Zxf): void {
  const { rack, state } = context;
  const motor = motorOf(context);
  if (motor.tripTick !== state.tripTick) heedTrip(context);
  if (state.move && !motor.drive.enabled) state.move.stopping = true;
  settle(context);
  const { edges } = rack.inputs;
  for (let i = 0; i < edges.length; i++) heedEdge(context, edges[i]);
  heedRatioInputs(context);
  heedJogInputs(context);
}
