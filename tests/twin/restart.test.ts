import { expect, test } from 'vitest';
import { fromExactJson, toExactJson } from '../../src/journal/exact-json.js';
import { sampleTick } from '../../src/twin/observe.js';
import { Simulation } from '../../src/twin/simulation.js';
import { startProgram } from '../support/programs.js';

test('an absolute encoder at 50,000,000 reads the same after a restart, and its follower does not jump', () => {
  const ports = { enc2: (seconds) => 49_999_000 + 1000 * Math.min(1, Math.max(0, seconds - 0.5)) };
  const before = startProgram('6k', 'FOLMAS21\nFOLRN1\nFOLRD1\nFOLMD0\nFOLEN1\nMC1\nD+\nGO1\n', { ports });
  while (before.simulation.tick < 1000) before.step();
  const state = fromExactJson(toExactJson(before.simulation.state)) as any;
  // Nothing feeds it yet, as when a twin is up before its source.
  const after = new Simulation(before.simulation.definition, { state });
  for (let tick = 0; tick < 10; tick++) {
    after.step();
    expect([after.rack.signals[1], sampleTick(after).axes[0].command]).toEqual([50_000_000, 1000]);
  }
});
