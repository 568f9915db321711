/**
 * An amplifier and its motor: inertia × acceleration = torque − load − viscous × velocity − friction × its sign.
 *
 * The torque is constant through a sample and the equation is solved in closed form, so no figures make the
 * integration unstable. Units are counts, seconds and newton metres.
 */
import { clamp, exponential } from './portable-math.js';
import { FULL_OUTPUT, FULL_VOLTS, NO_TUNING, SAMPLE_SECONDS, type ServoFilter, type Tuning } from './servo-filter.js';

export interface MotorModel {
  /** Torque for one count a second squared, and for one count a second. */
  inertia: number;
  viscous: number;
  /** Coulomb friction, and a steady pull in the negative direction, such as a weight. */
  friction: number;
  load: number;
  mostTorque: number;
  /** The amplifier gives no torque that would take the motor past this; 0 is no limit. */
  mostVelocity: number;
  /** What the voltage asks for, and how much of that 10 V asks for. */
  amplifier: 'torque' | 'velocity';
  fullScale: number;
  /** The time constant of a velocity amplifier's own loop. */
  lagSeconds: number;
  /** Volts for one unit of the filter's sum. */
  voltsPerUnit: number;
  /** 0 is no limit. */
  mostErrorCounts: number;
  tuning: Tuning;
}

export interface Motor {
  /** As it was last fitted. */
  model: MotorModel;
  /** As it is now. A program writes to it. */
  tuning: Tuning;
  filter: ServoFilter;
  /** Over one sample: what is left of a velocity and how far it carries, and what a unit of torque adds to each. */
  decay: number;
  carrySeconds: number;
  velocityPerTorque: number;
  travelPerTorque: number;
  /** Kept, since a division in each sample is slow. */
  torquePerVelocity: number;
  /** What is left of a velocity amplifier's error after a sample. */
  amplifierDecay: number;

  velocity: number;
  commandVelocity: number;
  /** The last sample's, within ±`FULL_OUTPUT`. */
  output: number;
  /** The mean over the last tick, and how many of its samples were at the limit. */
  torque: number;
  saturatedSamples: number;
  /** The last tick at the limit and its side, and how often in quick succession the side has changed. */
  saturatedTick: number;
  saturatedSide: number;
  swingTick: number;
  swings: number;
}

export function createMotor(model: MotorModel): Motor {
  const motor: Motor = {
    model,
    tuning: { ...NO_TUNING, ...model.tuning },
    filter: { outputPerUnit: 0, lastError: 0, errorCountSeconds: 0, arrived: false },
    decay: 1,
    carrySeconds: 0,
    velocityPerTorque: 0,
    travelPerTorque: 0,
    torquePerVelocity: 0,
    amplifierDecay: 0,
    velocity: 0,
    commandVelocity: 0,
    output: 0,
    torque: 0,
    saturatedSamples: 0,
    saturatedTick: -1e9,
    saturatedSide: 0,
    swingTick: -1e9,
    swings: 0,
  };
  refitMotor(motor, model);
  return motor;
}

/** A setting that the program has changed stands, unless the model's own value for it has changed too. */
export function refitMotor(motor: Motor, model: MotorModel): void {
  for (const key of Object.keys(NO_TUNING) as (keyof Tuning)[])
    if (model.tuning[key] !== motor.model.tuning[key]) Object.assign(motor.tuning, { [key]: model.tuning[key] });
  motor.model = model;
  motor.filter.outputPerUnit = (model.voltsPerUnit * FULL_OUTPUT) / FULL_VOLTS;
  const x = (model.viscous / model.inertia) * SAMPLE_SECONDS;
  // With little viscous friction the closed forms are differences of near equals, and their series are better.
  const small = x < 1e-3;
  motor.decay = exponential(-x);
  const first = small ? 1 - (x / 2) * (1 - (x / 3) * (1 - x / 4)) : (1 - motor.decay) / x;
  const second = small ? (1 - (x / 3) * (1 - x / 4)) / 2 : (1 - first) / x;
  motor.carrySeconds = first * SAMPLE_SECONDS;
  motor.velocityPerTorque = motor.carrySeconds / model.inertia;
  motor.travelPerTorque = (second * SAMPLE_SECONDS * SAMPLE_SECONDS) / model.inertia;
  motor.torquePerVelocity = 1 / motor.velocityPerTorque;
  motor.amplifierDecay = model.lagSeconds > 0 ? exponential(-SAMPLE_SECONDS / model.lagSeconds) : 0;
}

function towards(direction: number, size: number): number {
  if (direction > 0) return size;
  return direction < 0 ? -size : 0;
}

/** The torque that brings the motor to a velocity in one sample. */
function torqueToReach({ model, velocity, decay, torquePerVelocity }: Motor, wanted: number): number {
  const friction = towards(velocity === 0 ? wanted : velocity, model.friction);
  return (wanted - velocity * decay) * torquePerVelocity + friction + model.load;
}

/** What the amplifier makes of an output, before the torque limit. A velocity amplifier makes up for friction and load. */
export function torqueDemand(motor: Motor, output: number): number {
  const { amplifier, fullScale, mostVelocity } = motor.model;
  const asked = output * (1 / FULL_OUTPUT) * fullScale;
  let torque = asked;
  if (amplifier === 'velocity') {
    const left = (motor.velocity - asked) * motor.amplifierDecay;
    torque = torqueToReach(motor, Math.abs(left) < 1e-6 ? asked : asked + left);
  }
  if (mostVelocity === 0) return torque;
  return clamp(torque, torqueToReach(motor, -mostVelocity), torqueToReach(motor, mostVelocity));
}

/** Applies a torque for one sample, and answers the travel. */
export function turnMotor(motor: Motor, torque: number): number {
  const { friction, load } = motor.model;
  const { velocity } = motor;
  const push = torque - load;
  const breaksAway = Math.abs(push) > friction;
  if (velocity === 0 && !breaksAway) return 0;
  const net = push - towards(velocity === 0 ? push : velocity, friction);
  const next = velocity * motor.decay + net * motor.velocityPerTorque;
  if (friction === 0 || next * velocity >= 0) {
    // A velocity left to decay for ever reaches the subnormal numbers, which are slow.
    motor.velocity = Math.abs(next) < 1e-9 ? 0 : next;
    return velocity * motor.carrySeconds + net * motor.travelPerTorque;
  }
  // Friction changes sides where the motor comes to rest, and may hold it there.
  const before = velocity / (velocity - next);
  const after = 1 - before;
  motor.velocity = breaksAway ? (push - towards(push, friction)) * motor.velocityPerTorque * after : 0;
  return ((velocity * before + motor.velocity * after) * SAMPLE_SECONDS) / 2;
}
