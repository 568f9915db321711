import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { hasServer, startInflux } from '../support/servers.js';

const words = (text) => text.split(' ');
const sweep = (text, cwd?) => lineshaft(['sweep', ...words(text)], { cwd });

/** Stands for 5 s, then runs at 5 in/s for 40 s. */
const RECORDING = `time (s),enc3\n${Array.from({ length: 451 }, (_, i) => `${i / 10},${Math.max(0, i - 50) * 4000}`).join('\n')}\n`;

describe('sweep', { timeout: 60_000 }, () => {
  test('gives the same grid on one thread and on two', async () => {
    const grid = 'web-sync --vary speed=10..18:4 --vary scatter=0.001,0.004 --seeds 3 --for 5s --json --threads';
    const [one, two] = [(await sweep(`${grid} 1`)).json, (await sweep(`${grid} 2`)).json];
    expect(one).toMatchObject({ runs: 18, varied: ['speed', 'scatter'] });
    expect(one.rows[0].distinctRuns).toBe(3);
    expect({ ...two, sweep: one.sweep }).toEqual(one);
  });

  test('prints a table and writes a CSV, and failing points are no failure', async () => {
    const cwd = scratch();
    const { status, stdout } = await sweep('cut-to-length --vary speed=6,9 --for 30s --csv out.csv', cwd);
    expect(status).toBe(0);
    // 6 in/s in lengths of 36 in is 600 an hour.
    expect(stdout).toMatch(/^ {2}6 .* 100% +600 .* passes\n {2}9 .* fails: overrun/m);
    expect(stdout).toMatch(/Program +line \d+: WAIT/);
    const [header, first] = readFileSync(join(cwd, 'out.csv'), 'utf8')
      .split('\n')
      .map((line) => line.split(','));
    expect(first[header.indexOf('goodPerHour')]).toBe('600');
  });

  test('plays a recording faster, by a factor or to a mean speed', async () => {
    const cwd = scratch({ 'line.csv': RECORDING });
    const search = async (range) =>
      (await sweep(`cut-to-length --trace line.csv --no-levers --json --find-max ${range}`, cwd)).json;
    const [bySpeed, byFactor] = [await search('speed=4..12'), await search('traceSpeed=1..2')];
    expect(bySpeed.meanSpeed).toBeCloseTo(5, 3);
    expect(bySpeed.limit.value).toBeCloseTo(8.06, 1);
    expect(byFactor.limit.value * 5).toBeCloseTo(8.06, 1);
  });

  test('forks a journal, and judges only what follows', async () => {
    const cwd = scratch();
    await lineshaft(words('run cut-to-length --for 60s --set speed=9 --journal day'), { cwd });
    const { json } = await sweep('day --from 20s --vary speed=9 --json', cwd);
    expect(json.seconds).toBe(40);
    expect(json.rows[0].failure.time).toBeGreaterThanOrEqual(20);
    const fromStart = await sweep('day --vary speed=6,9 --json', cwd);
    expect(fromStart.json.rows.map(({ passed }) => passed)).toEqual([true, false]);
    expect((await sweep('day --from 70s --vary speed=6', cwd)).stderr).toMatch(/ends at 60 s/);
    expect((await sweep('day --seeds 2', cwd)).stderr).toMatch(/no --seeds/);
  });

  test.each([
    ['--vary speed=1..10:0.001 --vary length=20..40:1 --seeds 2', /378,042 runs, and the most is 100,000/],
    ['--vary speed=0..100:1e-9', /100,000,000,001 runs/],
    ['--vary sped=4,5', /speed/],
    ['--vary speed=12..4:1', /an end above its start/],
    ['--vary speed=4,fast', /needs a number/],
    ['--find-max speed=4..200', /100/],
    ['--find-max speed=4', /NAME=FROM\.\.TO/],
    ['--for 1s', /needs --vary/],
    ['--vary speed=4 --from 1s', /journal/],
    ['--vary speed=4 --for 9000h --csv missing/out.csv', /folder does not exist/],
    ['--vary speed=4 --trace line.csv --csv ./line.csv', /would overwrite/],
  ])('refuses %s', async (flags, message) => {
    const cwd = scratch({ 'line.csv': RECORDING });
    const { status, stderr } = await sweep(`cut-to-length ${flags}`, cwd);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(readFileSync(join(cwd, 'line.csv'), 'utf8')).toBe(RECORDING);
  });

  test('refuses a parameter that nothing uses', async () => {
    const twin =
      'version: 1\nname: idle\nparameters:\n  spare: { default: 1 }\nprogram: { dialect: 6k, file: idle.6k }\n';
    const { status, stderr } = await sweep(
      'twin.yaml --vary spare=1,2',
      scratch({ 'twin.yaml': twin, 'idle.6k': 'VAR1=1\n' }),
    );
    expect([status, stderr]).toEqual([2, expect.stringMatching(/spare has no effect/)]);
  });

  test('stops in mid-run on Ctrl-C, and leaves earlier outputs alone', async () => {
    const cwd = scratch({ 'old.csv': 'kept' });
    const run = startLineshaft(words('sweep cut-to-length --vary speed=6 --for 9000h --csv old.csv'), { cwd });
    await run.printed(/0%/);
    run.child.kill('SIGINT');
    expect((await run.done).status).toBe(130);
    expect(readFileSync(join(cwd, 'old.csv'), 'utf8')).toBe('kept');
  });

  test('writes a report', async () => {
    const cwd = scratch();
    await sweep('cut-to-length --vary speed=6,9 --for 30s --report out.html', cwd);
    expect(existsSync(join(cwd, 'out.html')) && readFileSync(join(cwd, 'out.html'), 'utf8')).toMatch(/cut-to-length/);
  });

  test.skipIf(!hasServer('influxd'))('stores every point and the limit in InfluxDB, in the last minutes', async () => {
    const influx = await closing(startInflux());
    const { json } = await sweep(
      `cut-to-length --find-max speed=6..9 --no-levers --for 20s --json --influx ${influx.url}/plant`,
    );
    const where = `WHERE twin = 'cut-to-length' AND sweep = '${json.sweep}' AND time > now() - 5m AND time <= now()`;
    const points = await influx.query(`SELECT x, yield FROM sweep ${where}`, 'plant');
    expect(points.map((point) => [point.x, point.yield])).toEqual(json.rows.map((row) => [row.set.speed, row.yield]));
    expect(await influx.query(`SELECT x FROM sweep_limit ${where}`, 'plant')).toMatchObject([{ x: json.limit.value }]);
  });
});
