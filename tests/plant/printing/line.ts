import { join } from 'node:path';
import { scratch } from '../../support/cli.js';
import { runTwin } from '../../support/twins.js';

/** A roll geared to a die, with no correction. `edges` are the sensors' own, in seconds. */
export function runLine({ speed = 10, ratio = 1, web = {}, eye = {}, judge = {}, events = [], ...options }: any = {}) {
  const twin = {
    name: 'press',
    unit: 'in',
    masters: { die: { type: 'encoder', port: 'enc2', countsPerUnit: 10000, speed } },
    axes: { roll: { number: 1, countsPerUnit: 10000 } },
    plant: [
      { type: 'printed-web', name: 'web', roll: 'roll', repeat: 4, from: -10, to: 10, ...web },
      { type: 'mark-sensor', name: 'eye', watches: 'web', at: -1.003, input: 'in1', ...eye },
      { type: 'mark-sensor', name: 'flag', watches: 'die', repeat: 4, at: 0.507, width: 0.005, input: 'in2' },
      { type: 'register-judge', web: 'web', master: 'die', tolerance: 0.02, ...judge },
    ],
    program: { dialect: '6k', file: 'gear.6k' },
  };
  const folder = scratch({
    'twin.yaml': JSON.stringify(twin),
    'scenario.yaml': JSON.stringify({ twin: 'twin.yaml', events }),
    'gear.6k': `COMEXC1\nFOLMAS21\nFOLRN${ratio * 100}\nFOLRD100\nFOLMD0\nMC1\nD+\nFOLEN1\nGO1\n`,
  });
  const edges: { input: number; level: number; time: number }[] = [];
  const each = ({ rack }) => {
    for (const { input, level, fraction } of rack.inputs.edges)
      edges.push({ input, level, time: (rack.tick - 1 + fraction) * 0.002 });
  };
  const run = runTwin(join(folder, 'scenario.yaml'), { seconds: 4.1, each, ...options });
  const times = (input: number, level = 1) =>
    edges.filter((edge) => edge.input === input - 1 && edge.level === level).map(({ time }) => time);
  return { ...run, times, registers: run.parts.map(({ error }) => error) };
}
