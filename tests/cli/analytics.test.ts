import { describe, expect, onTestFinished, test } from 'vitest';
import { lineshaft, scratch } from '../support/cli.js';
import { hasServer, startInflux } from '../support/servers.js';

test('a scenario can expect the analytics, and check knows their names', async () => {
  const saw = (expected) => `twin: cut-to-length\nduration: 40s\nexpect: { ${expected} }\n`;
  const cwd = scratch({
    // Parts of 36 in at 6 in/s, and a carriage that matches that speed.
    'saw.yaml': saw(
      'yield: 1, goodPerHour: 600, cpk: { min: 1.33 }, axes.carriage.velocityPeak: { min: 5.9, max: 6.1 }, leastSpare: { min: 3 }',
    ),
    'typo.yaml': saw('axes.carriage.errorPeek: 0'),
  });
  const { status, json } = await lineshaft(['run', 'saw.yaml', '--json'], { cwd });
  expect(status).toBe(1);
  expect(json.expectations.map(({ met }) => met)).toEqual([true, true, true, true, false]);
  expect(json.analytics.cycle.leastSpare).toBeCloseTo(2.25, 1);
  expect((await lineshaft(['check', 'saw.yaml'], { cwd })).status).toBe(0);
  const typo = await lineshaft(['check', 'typo.yaml'], { cwd });
  expect(typo.status).toBe(2);
  expect(typo.stderr).toContain('axes.carriage.errorPeak');
});

describe.skipIf(!hasServer('influxd'))('figures in InfluxDB', () => {
  async function database() {
    const server = await startInflux();
    onTestFinished(() => server.stop());
    const cwd = scratch();
    return {
      run: (...args) => lineshaft([...args, '--influx', `${server.url}/line`, '--json'], { cwd }),
      rows: (measurement): Promise<any[]> => server.query(`SELECT * FROM "${measurement}"`, 'line'),
    };
  }

  test('an unpaced run stores them at its last tick, and a replay of it or of a part changes nothing', async () => {
    const { run, rows } = await database();
    await run('run', 'cut-to-length', '--for', '40s', '--set', 'runout=0.005', '--journal', 'shift');
    const names = ['production', 'quality', 'spare', 'axis_figures', 'cycle_error', 'ripple', 'tone', 'margin'];
    const stored = await Promise.all(names.map(rows));
    const [[production], [quality], [spare], axes, byCycle, bands, tones] = stored;
    expect(production).toMatchObject({ seconds: 40, yield: 1, time: (await rows('line')).at(-1).time });
    expect(production.goodPerHour).toBeCloseTo(600, 0);
    expect(quality).toMatchObject({ name: 'length', unit: 'in', upperLimit: 0.02 });
    expect(spare.meanSpare).toBeCloseTo(2.25, 1);
    expect(axes.find(({ name }) => name === 'carriage').travelUpperLimit).toBe(24);
    expect(byCycle.filter(({ name }) => name === 'saw')).toHaveLength(36);
    expect(bands.length).toBeGreaterThan(40);
    expect(tones.find(({ rank }) => rank === '1').amplitude).toBeCloseTo(0.005, 3);
    for (const part of [[], ['--from', '20s']]) expect((await run('replay', 'shift', ...part)).status).toBe(0);
    expect(await Promise.all(names.map(rows))).toEqual(stored);
  }, 60_000);

  test('a live run stores them every 5 s, and a replay across its resumption doubles no point', async () => {
    const { run, rows } = await database();
    for (const length of ['0.5s', '5.5s']) await run('live', 'web-sync', '--for', length, '--journal', 'shift');
    const stamps = async () => (await rows('production')).map(({ time }) => time);
    const live = await stamps();
    expect(live).toHaveLength(3);
    expect(live[2] - live[1]).toBe(500);
    await run('replay', 'shift');
    expect(await stamps()).toEqual(live);
    expect(await rows('axis')).toHaveLength(2750);
  }, 60_000);
});
