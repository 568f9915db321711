import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bundledTwins, loadTarget } from '../../../src/index.js';
import { TickEncoder } from '../../../src/publish/mqtt/tick-encoder.js';
import { sampleTick } from '../../../src/twin/observe.js';
import { Simulation } from '../../../src/twin/simulation.js';

const number = fc.oneof(fc.integer(), fc.maxSafeInteger(), fc.double());
const name = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('stock', 'a"b\\c'));
const numbers = (...keys) => Object.fromEntries(keys.map((key) => [key, number]));
const sometimes = (value) => fc.option(value, { nil: undefined });

const master = fc.record({ name, ...numbers('position', 'travel'), speed: sometimes(number) });
const axis = fc.record({
  axis: name,
  ...numbers('command', 'actual', 'error', 'velocity', 'ratio', 'master', 'cyclePosition', 'cycle', 'status'),
  torque: sometimes(number),
  real: sometimes(number),
  residual: sometimes(number),
});
const tick = fc.record({
  ...numbers('tick', 'time'),
  masters: fc.array(master, { maxLength: 8 }),
  axes: fc.array(axis, { maxLength: 8 }),
  ...numbers('inputs', 'outputs', 'line', 'parts', 'rejects', 'faults'),
  stale: sometimes(fc.boolean()),
});

test('each message is the JSON of its tick, and later ones leave it as it is', () => {
  fc.assert(
    fc.property(name, fc.array(tick, { minLength: 1, maxLength: 3 }), number, (run, ticks, timestamp) => {
      const encoder = new TickEncoder(run);
      const messages = ticks.map((each) => encoder.encode({ ...each, events: [] }, timestamp));
      expect(messages.map(String)).toEqual(ticks.map((each) => JSON.stringify({ ...each, run, timestamp })));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each(bundledTwins())('no field of a tick of %s is left out', (twin) => {
  const simulation = new Simulation(loadTarget(twin).definition);
  while (simulation.tick < 1234) simulation.step();
  const sample = sampleTick(simulation);
  const message = JSON.parse(String(new TickEncoder('r').encode(sample, 7)));
  expect(message).toEqual(JSON.parse(JSON.stringify({ ...sample, events: undefined, run: 'r', timestamp: 7 })));
});
