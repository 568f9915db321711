import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bundledTwins } from '../../src/twin/load/bundled.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { Simulation } from '../../src/twin/simulation.js';
import { lineshaft, scratch } from '../support/cli.js';
import { runProgram } from '../support/programs.js';
import { hasServer, startInflux } from '../support/servers.js';

const SIX_K = 'FOLMAS21 : FOLRN997 : FOLRD1000 : FOLEN1 : MC1 : GO1';
/** Axis 1 follows 997 counts to the master's 1000. */
const GEARED = [
  ['6k', 'enc2', SIX_K],
  [
    '4000',
    'enc2',
    `UNIT POS 1 : UNIT MASTER 1 : FOL MASTER ENC2 : FOL MDIST 0 : FOL RATIO 997:1000 : FOL ENABLE YES : MOVE SLEWCW`,
  ],
  ['zxf', 'enc1', 'FSI1 FSA1 FSP1 MC FOR0.997 FOL100 G'],
  ['softmc', 'enc1', 'A1.MasterSource = A1.Pext : A1.GearRatio = 0.997 : A1.Slave = Gear'],
  [
    'quickstep',
    'enc2',
    'profile servo_1 servo at position maxspeed=1 accel=1\nstore 1000 to reg_16006\nstore 997 to reg_16005',
  ],
];

/** Rests at the nth place at 2n seconds, counting from 1. */
const visiting = (start, places) => (seconds) => {
  const leg = Math.min(Math.floor(seconds / 2), places.length - 1);
  const from = places[leg - 1] ?? 0;
  return start + from + (places[leg] - from) * Math.min(1, Math.max(0, seconds - 2 * leg - 0.6));
};

describe.each(GEARED)('%s', (dialect, port, text) => {
  const nearest = (master) => Number((BigInt(master) * 997n * 2n + (master < 0 ? -1000n : 1000n)) / 2000n);

  it.each([
    ['that starts at 0', 0, [2 ** 31 + 7_000_001, 2 ** 32 + 14_000_003, 3 * 2 ** 32 + 17, -(2 ** 33) - 41, 0]],
    ['that starts just under 2^31', 2 ** 31 - 500, [1001, 77, -3001]],
    ['that starts just under 2^32', 2 ** 32 - 500, [1001, 77, -3001]],
  ])('follows a master %s to the count', (_, start, places) => {
    const result = runProgram(dialect, text, {
      seconds: 2 * places.length,
      ports: { [port]: visiting(start, places) },
    });
    expect(result.errors).toEqual([]);
    for (const [leg, place] of places.entries())
      expect(Math.round(result.axis(1, 2 * leg + 2).command) + 0).toBe(nearest(place));
  });
});

it.each(bundledTwins())('%s makes the same parts across tick 2^31 and tick 2^32 as from tick 0', (name) => {
  const { definition } = loadTarget(name);
  const partsFrom = (firstTick) => {
    const { state } = new Simulation(definition);
    state.world.rack.tick = firstTick;
    const simulation = new Simulation(definition, { state });
    const parts: unknown[] = [];
    for (let tick = 0; tick < 30_000; tick++) {
      simulation.step();
      for (const { kind, good, error } of simulation.events) if (kind !== 'note') parts.push([kind, good, error]);
    }
    return parts;
  };
  const early = partsFrom(0);
  expect(early.length).toBeGreaterThan(5);
  expect(partsFrom(2 ** 31 - 15_000)).toEqual(early);
  expect(partsFrom(2 ** 32 - 15_000)).toEqual(early);
});

it.skipIf(!hasServer('influxd'))('counts past 2^32 reach a ticks file, a journal and InfluxDB whole', async () => {
  const influx = await startInflux();
  const cwd = scratch({ 'gear.txt': SIX_K, 'far.csv': 'time,enc2\n0,4294967000\n0.1,4294967000\n1,13294968000\n' });
  const outputs = ['--ticks', 'ticks.csv', '--journal', 'journal', '--influx', `${influx.url}/far`];
  const args = ['run', 'gear.txt', '--dialect', '6k', '--trace', 'far.csv', '--for', '1.1s', '--json', ...outputs];
  const run = await lineshaft(args, { cwd });
  // 9,000,001,000 counts × 0.997
  const end = 8_973_000_997;
  expect(readFileSync(join(cwd, 'ticks.csv'), 'utf8').trim().split('\n').at(-1)).toMatch(`1.1,${end},${end},`);
  expect((await lineshaft(['replay', 'journal', '--verify', '--json'], { cwd })).json.hash).toBe(run.json.hash);
  expect((await influx.query('SELECT last(command) FROM axis', 'far'))[0].last).toBe(end);
});
