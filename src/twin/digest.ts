/**
 * A running fingerprint of everything that can be seen of a run: each tick's positions, inputs, outputs and totals.
 * It does not depend on how the state is laid out, so a later release that behaves the same gives the same digest.
 */
import type { Rack } from '../motion/rack.js';
import type { Tally } from './tally.js';

export interface Digest {
  low: number;
  high: number;
}

/** Positions count to this part of a count. */
const STEPS_PER_COUNT = 256;

const stir = (hash: number, value: number): number => {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
};

const stirPosition = (hash: number, counts: number): number => stir(hash, (counts * STEPS_PER_COUNT) | 0);

export function digestTick(digest: Digest, rack: Rack, tally: Tally): void {
  let hash = stir(stir(digest.low, rack.inputs.bits), rack.outputs);
  for (let i = 0; i < rack.order.length; i++) {
    const axis = rack.axes[rack.order[i]];
    hash = stirPosition(hash, axis.command + axis.offset);
    hash = stirPosition(hash, axis.drive.position);
    hash = stirPosition(hash, axis.cycle.position);
  }
  digest.low = stir(stir(hash, tally.events), tally.rejects);
  digest.high = (Math.imul(digest.high, 0x85ebca6b) + digest.low) | 0;
}
