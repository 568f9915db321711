/** One tick of an axis with a `motor` drive: four samples of encoder, filter, amplifier and motor. */
import { type Axis, commandVelocity, isMoving, quantised } from './axis.js';
import type { Outcome } from './events.js';
import { GearPhase } from './gear.js';
import { type Motor, torqueDemand, turnMotor } from './motor.js';
import { forfeitTravel } from './moves.js';
import { clamp, wholeCounts } from './portable-math.js';
import { clearFilter, FULL_OUTPUT, filterOutput, SAMPLE_SECONDS, SAMPLES_PER_TICK } from './servo-filter.js';
import { TICKS_PER_SECOND } from './time.js';

/** So many swings from one torque limit to the other, each within so many ticks of the last, are an oscillation. */
const OSCILLATION_SWINGS = 12;
const SWING_TICKS = 50;
/** A move that takes this share of the torque by itself saturates a stable loop too, which overshoots. */
const HARD_MOVE_SHARE = 0.75;

function isHardMove({ model, commandVelocity: before }: Motor, velocity: number): boolean {
  const drag = model.viscous * velocity + model.friction * Math.sign(velocity) + model.load;
  return Math.abs(model.inertia * (velocity - before) * TICKS_PER_SECOND + drag) > HARD_MOVE_SHARE * model.mostTorque;
}

function reportSaturation(axis: number, motor: Motor, side: number, tick: number, outcomes: Outcome[]): void {
  if (tick - motor.saturatedTick >= TICKS_PER_SECOND)
    outcomes.push({ kind: 'note', type: 'torque-limit', axis, message: `axis ${axis} is at its torque limit` });
  motor.saturatedTick = tick;
  if (side === motor.saturatedSide) return;
  motor.saturatedSide = side;
  motor.swings = tick - motor.swingTick <= SWING_TICKS ? motor.swings + 1 : 0;
  motor.swingTick = tick;
  if (motor.swings !== OSCILLATION_SWINGS) return;
  const message = `axis ${axis} swings from one torque limit to the other: its tuning may be unstable`;
  outcomes.push({ kind: 'fault', type: 'oscillation', axis, message });
}

/** With no loop closed, the command goes where the load goes, so that closing it again starts with no error. */
function trailLoad(axis: Axis, motor: Motor): void {
  clearFilter(motor.filter);
  axis.command = quantised(axis, axis.drive.position);
  forfeitTravel(axis);
  // The trip that took the drive off stands, even if the load runs on to a limit switch.
  if (!axis.drive.enabled) axis.previousCommand = axis.command;
}

export function stepMotor(axis: Axis, motor: Motor, tick: number, outcomes: Outcome[]): void {
  const { drive, previousCommand } = axis;
  const { tuning, filter } = motor;
  const { mostTorque, mostVelocity } = motor.model;
  const closed = drive.enabled && tuning.filter !== 'direct';
  const openOutput = drive.enabled ? clamp(tuning.directOutput, -FULL_OUTPUT, FULL_OUTPUT) : 0;
  const commandStep = (axis.command - previousCommand) / SAMPLES_PER_TICK;
  const atRest =
    tuning.holding !== 'servo' && commandStep === 0 && !isMoving(axis) && axis.carrier.phase === GearPhase.idle;
  const velocity = commandVelocity(axis);
  const firstStep = motor.commandVelocity * SAMPLE_SECONDS;
  const stepChange = (velocity * SAMPLE_SECONDS - firstStep) / SAMPLES_PER_TICK;

  if (motor.swings > 0 && motor.swings < OSCILLATION_SWINGS && isHardMove(motor, velocity)) motor.swings = 0;
  let { position } = drive;
  let torques = 0;
  motor.saturatedSamples = 0;
  for (let sample = 0; sample < SAMPLES_PER_TICK; sample++) {
    const error = wholeCounts(previousCommand + commandStep * sample) - wholeCounts(position);
    motor.output = closed
      ? filterOutput(filter, tuning, error, firstStep + stepChange * (sample + 0.5), stepChange, atRest)
      : openOutput;
    let torque = drive.faulted ? 0 : torqueDemand(motor, motor.output);
    if (Math.abs(torque) >= mostTorque) {
      torque = Math.sign(torque) * mostTorque;
      motor.saturatedSamples++;
      if (closed) reportSaturation(axis.number, motor, Math.sign(torque), tick, outcomes);
    }
    torques += torque;
    position += turnMotor(motor, torque);
  }
  motor.commandVelocity = velocity;
  motor.torque = torques / SAMPLES_PER_TICK + 0;
  drive.previousPosition = drive.position;
  drive.position = position;
  const atTopSpeed = mostVelocity > 0 && Math.abs(motor.velocity) > mostVelocity * (1 - 1e-9);
  drive.saturated = closed && (motor.saturatedSamples > 0 || atTopSpeed || Math.abs(motor.output) === FULL_OUTPUT);
  if (!closed) trailLoad(axis, motor);
}
