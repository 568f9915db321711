import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LineBuffer } from '../../src/publish/influx/line-buffer.js';
import { InfluxPoints } from '../../src/publish/influx/points.js';
import { describeTwin, sampleTick } from '../../src/twin/observe.js';
import { lineshaft, scratch } from '../support/cli.js';
import { runTwin } from '../support/twins.js';

const bundled = (file) => readFileSync(new URL(`../../twins/cut-to-length/${file}`, import.meta.url), 'utf8');
const MOTOR = {
  type: 'motor',
  countsPerTurn: 4000,
  inertia: 0.006,
  maxTorque: 3,
  friction: 0.3,
  maxError: 0.01,
  amplifier: { mode: 'velocity', rpmAt10V: 3000 },
  filter: { type: 'pav', p: 1, velocityFeedForward: 20, accelerationFeedForward: 200 },
};
/** The carriage's motor makes two turns an inch, and catches up over 1 inch of stock, at speed² in/s². */
const torqueAt = (acceleration) => 0.006 * 4 * Math.PI * acceleration + 0.3;

function line(changes = {}, files = {}) {
  const drive = `drive: ${JSON.stringify({ ...MOTOR, ...changes })}`;
  const twin = bundled('twin.yaml').replace(/drive: \{ type: servo.*/, drive);
  return { cwd: scratch({ 'twin.yaml': twin, 'saw.6k': bundled('saw.6k'), ...files }), twin };
}

test('a sweep finds the speed at which J·a + friction is all the torque, and names it', async () => {
  const args = ['sweep', 'twin.yaml', '--find-max', 'speed=5..7', '--for', '12s', '--json'];
  const { limit } = (await lineshaft(args, line())).json;
  const expected = Math.sqrt((3 - 0.3) / (0.006 * 4 * Math.PI));
  // The carriage may fall 0.01 in behind over its half inch, so 98% of the acceleration is enough.
  expect(Math.abs(limit.value - expected / Math.sqrt(0.98))).toBeLessThan(0.01);
  expect(limit.reason).toContain('carriage torque is at its limit of 3 N·m');
}, 60_000);

test('torque is in the ticks file, the figures and the margins of a motor axis alone', async () => {
  const { cwd } = line({ ratedTorque: 1 });
  const args = ['run', 'twin.yaml', '--set', 'speed=5', '--for', '10s', '--ticks', 'ticks.csv', '--json'];
  const { axes, margins } = (await lineshaft(args, { cwd })).json.analytics;
  const [head, ...rows] = readFileSync(join(cwd, 'ticks.csv'), 'utf8').trim().split('\n');
  expect(head.match(/axis.\.torque/g)).toEqual(['axis1.torque']);
  const torques = rows.map((row) => Number(row.split(',')[head.split(',').indexOf('axis1.torque')]));
  const chase = torques.slice(torques.findIndex((torque) => torque > 1)).slice(30, 90);
  expect(chase.reduce((sum, torque) => sum + torque) / 60).toBeCloseTo(torqueAt(25), 1);
  const [peak, rms] = [Math.max(...torques.map(Math.abs)), Math.hypot(...torques) / Math.sqrt(5000)];
  expect(axes[0].torque).toMatchObject({ peak, limit: 3, rms: expect.closeTo(rms, 9), rated: 1 });
  expect(axes[1].torque).toBeUndefined();
  const margin = (name) => margins.find((each) => each.name === name).margin;
  expect([margin('carriage torque'), margin('carriage RMS torque')]).toEqual([
    1 - peak / 3,
    expect.closeTo(1 - rms, 9),
  ]);
});

test('a sweep counts an RMS torque above the rating as a failure', async () => {
  const args = ['sweep', 'twin.yaml', '--vary', 'speed=4..5:1', '--for', '20s'];
  expect((await lineshaft(args, line({ ratedTorque: 0.2 }))).stdout).toContain('carriage RMS torque');
});

test('a scenario can expect the time at the limit, and InfluxDB gets the torque', async () => {
  const scenario = 'twin: twin.yaml\nduration: 3s\nexpect:\n  axes.carriage.saturatedSeconds: { min: 2.999, max: 3 }\n';
  const flatOut = { amplifier: { mode: 'torque', torqueAt10V: 2 }, filter: { type: 'direct', volts: 10 } };
  const { cwd } = line({ ...flatOut, viscousFriction: 50 }, { 'flat-out.yaml': scenario });
  expect((await lineshaft(['run', 'flat-out.yaml'], { cwd })).status).toBe(0);
  const ticks = [];
  const { simulation } = runTwin(join(cwd, 'twin.yaml'), { seconds: 2, each: (now) => ticks.push(sampleTick(now)) });
  expect(simulation.rack.axes[0].drive.motor.velocity).toBeCloseTo((((2 - 0.3) / 50) * 1000 * 4000) / 60, 6);
  const points = new InfluxPoints({ twin: describeTwin(simulation), run: 'r', startMilliseconds: 0 } as any);
  const buffer = new LineBuffer();
  for (const tick of ticks) points.next(tick, buffer);
  const lines = String(buffer.bytes()).trim().split('\n');
  expect(lines[0]).toMatch(/^axis,.*torque=2[ ,]/);
  expect(lines.find((each) => each.startsWith('axis_1s'))).toContain('torque_min=2,torque_max=2,torque_mean=2');
  expect(lines.filter((each) => each.includes('axis2') && each.includes('torque'))).toEqual([]);
});

test.each([
  [{ inertia: 0 }, 'inertia'],
  [{ friction: 3 }, 'nothing can move'],
  [{ ratedTorque: 4 }, 'cannot be more than maxTorque'],
  [{ loadTorque: -5 }, 'can hold'],
  [{ amplifier: { mode: 'velocity' } }, 'rpmAt10V'],
])('%j is refused with its line', async (changes, cause) => {
  const { cwd, twin } = line(changes);
  const { status, stderr } = await lineshaft(['check', 'twin.yaml'], { cwd });
  expect(status).toBe(2);
  expect(stderr).toContain(`twin.yaml:${twin.split('\n').findIndex((text) => text.includes('"motor"')) + 1}`);
  expect(stderr).toContain(cause);
});
