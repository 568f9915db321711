import { test } from 'vitest';
import { readMessage } from '../../../src/commands/message.js';
import { Malformed, readMessage as readSamples } from '../../../src/shadow/message.js';
import { listFaults } from '../../../src/twin/faults.js';
import { bundledTwins } from '../../../src/twin/load/bundled.js';
import { loadTarget } from '../../../src/twin/load/load-target.js';
import { Simulation } from '../../../src/twin/simulation.js';
import { campaign, checkFinite } from './campaign.js';
import { mutateText, mutateTree } from './mutate.js';
import { playOn } from './play-on.js';

function changed(dice, sample) {
  if (dice.oneIn(3)) return mutateText(dice, JSON.stringify(sample));
  const copy = structuredClone(sample);
  mutateTree(dice, copy);
  return JSON.stringify(copy);
}

test.each(bundledTwins())('commands to %s', (name) => {
  const { definition } = loadTarget(name);
  const fresh = new Simulation(definition);
  const samples = [
    { speed: 3, over: '20ms' },
    { speed: 3 },
    { id: 7, stop: true, for: '20ms', over: '10ms' },
    { id: 'a', pulse: 'in12', for: '4ms' },
    { inputs: { in12: 1 } },
    ...Object.keys(fresh.variables())
      .slice(0, 5)
      .map((variable) => ({ variables: { [variable]: 1 } })),
    ...Object.entries(definition.parameters).map(([key, value]) => ({ set: { [key]: value } })),
    ...listFaults(fresh.rig, fresh.axes).map(({ name: fault, on }) => ({ fault, on, amount: 1 })),
  ];
  return campaign(60, {
    make: (dice) => changed(dice, dice.pick(samples)),
    read(text) {
      const { command } = readMessage(Buffer.from(text));
      fresh.check(command);
      const simulation = new Simulation(definition);
      playOn(simulation, 100);
      simulation.queue(command);
      playOn(simulation, 500);
    },
    located: false,
  });
});

test("a live feed's messages", () => {
  const samples = [
    { time: 1000, enc1: 5, in1: true },
    { ts: '2025-05-20T21:55:27.300+02:00', values: { belt: { position: 1.5 } } },
    {
      sequence: 4,
      samples: [
        { t: 2, enc1: 5 },
        { t: 4, enc1: 6 },
      ],
    },
    { time: [2, 4, 6], enc1: [1, 2, 3] },
  ];
  return campaign(3000, {
    make: (dice) => changed(dice, dice.pick(samples)),
    read: (text) => checkFinite(readSamples(Buffer.from(text)).samples.map(({ milliseconds }) => milliseconds)),
    refusal: Malformed,
    located: false,
  });
});
