import { expect, test } from 'vitest';
import { compareRuns } from '../../src/analytics/compare/compare.js';
import { simulatedSide } from '../../src/analytics/compare/side.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { Simulation } from '../../src/twin/simulation.js';
import { scratch } from '../support/cli.js';

/** `fromSeconds` stands for a journal whose start was not kept. */
function side(target, seconds, { set = {}, fromSeconds = 0 } = {}) {
  const simulation = new Simulation(loadTarget(target, { set }).definition);
  while (simulation.tick < fromSeconds * 500) simulation.step();
  return simulatedSide(simulation, seconds * 500);
}

test.each([0.002, 10, 10.002, 25])('an input that comes on at %d s is where two runs part', async (seconds) => {
  const folder = scratch({ 's.yaml': `twin: cut-to-length\nevents: [{ at: ${seconds}s, inputs: { in7: 1 } }]\n` });
  const { parting, outcome } = await compareRuns(side('cut-to-length', 25), side(`${folder}/s.yaml`, 30));
  expect(parting).toMatchObject({ tick: Math.round(seconds * 500), differences: [{ quantity: 'in7', a: 0, b: 1 }] });
  expect(outcome).toBeNull();
});

test('another length shows in the parameters, the rates and the first part', async () => {
  const result = await compareRuns(side('cut-to-length', 40), side('cut-to-length', 40, { set: { length: 48 } }));
  expect(result.parameters).toEqual([{ name: 'length', a: { start: 36, end: 36 }, b: { start: 48, end: 48 } }]);
  expect([result.a, result.b].map(({ analytics }) => analytics.production.goodPerHour)).toEqual([600, 450]);
  expect([result.outcome.a.value, result.outcome.b.value]).toEqual([expect.closeTo(36, 2), expect.closeTo(48, 2)]);
});

test('only the time that both hold is compared', async () => {
  const late = (set = {}) => side('web-sync', 20, { fromSeconds: 12, set });
  expect(await compareRuns(side('web-sync', 15), late())).toMatchObject({
    compared: { from: 12, to: 15 },
    parting: null,
    outcome: null,
    partedEarlier: false,
    identical: false,
  });
  expect(await compareRuns(late({ correction: 0 }), side('web-sync', 20))).toMatchObject({ partedEarlier: true });
  expect(await compareRuns(side('web-sync', 5), late())).toMatchObject({ compared: null, parting: null });
});
