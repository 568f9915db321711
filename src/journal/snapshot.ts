/** Brings a stored state back to life, also in a release whose state is laid out differently. */
import { createHash } from 'node:crypto';
import { stateHash } from '../twin/result.js';
import { Simulation } from '../twin/simulation.js';
import type { SimulationState } from '../twin/state.js';
import type { Checkpoint, JournalHeader } from './checkpoint.js';
import { toExactJson } from './exact-json.js';

export function powerUp({ definition, feed }: JournalHeader): Simulation {
  return new Simulation(definition, { feed });
}

const fingerprint = (value: unknown): string =>
  createHash('sha256').update(toExactJson(value)).digest('hex').slice(0, 16);

/**
 * A fingerprint of how this release holds this twin: its state at power-up, and the line of each instruction, since a
 * task's addresses mean nothing under another compiler. Nobody has to remember to raise a version number.
 */
export function stateLayout(poweredUp: Simulation): string {
  return fingerprint([poweredUp.state, poweredUp.program.code.map(({ line }) => line)]);
}

/** A state is too free in form to be checked value by value, so it is trusted only as its writer left it. */
export function stateSeal(state: SimulationState): string {
  return fingerprint(state);
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Gives `old` the keys that only `fresh` has. Lists keep their length. */
function fillIn(old: unknown, fresh: unknown): void {
  if (!isObject(old) || !isObject(fresh)) return;
  for (const [key, value] of Object.entries(fresh)) {
    if (Object.hasOwn(old, key)) fillIn(old[key], value);
    else if (!Array.isArray(old)) old[key] = value;
  }
}

export interface Restored {
  simulation: Simulation;
  /** False if the state had to be migrated. Running again from tick 0 is then safer, where the journal allows it. */
  exact: boolean;
}

/** Takes the checkpoint's state over. Throws if that is not the state of a run at `tick` with the recorded hash. */
export function restore({ header, layout, state, hash, seal }: Checkpoint, tick: number): Restored {
  const fresh = powerUp(header);
  if (tick === 0) return { simulation: fresh, exact: true };
  const exact = layout === stateLayout(fresh);
  if (exact && seal !== undefined && seal !== stateSeal(state))
    throw new RangeError('its state does not have the recorded hash');
  if (!exact) fillIn(state, fresh.state);
  const simulation = new Simulation(header.definition, { state: state as SimulationState });
  if (simulation.tick !== tick || (exact && stateHash(simulation) !== hash))
    throw new RangeError('its state does not have the recorded hash');
  return { simulation, exact };
}
