import { expect, test } from 'vitest';
import { lineshaft, scratch } from '../support/cli.js';

test('a journal is the same as its twin, and a fork parts from it within a repeat or two of its change', async () => {
  const cwd = scratch();
  const run = (line) => lineshaft(line.split(' '), { cwd });
  await run('run web-sync --for 20s --journal shift');
  await run('replay shift --from 12s --set correction=0 --journal fork');
  expect((await run('compare shift web-sync')).stdout).toContain('identical: the same at every tick from 0 s to 20 s');
  const { json } = await run('compare shift fork --json');
  expect(json.parameters).toEqual([{ name: 'correction', a: { start: 0.8, end: 0.8 }, b: { start: 0.8, end: 0 } }]);
  expect(json.parting.time).toBeGreaterThan(12);
  expect(json.parting.time).toBeLessThan(12.8);
  expect([json.a.verified, json.b.verified]).toEqual([true, true]);
  expect((await run('compare shift web-sync --set correction=0 --json')).json.identical).toBe(true);
  expect(await run('compare shift fork --seed 2')).toMatchObject({ status: 2 });
}, 60_000);

test("each side's own flag goes over the shared one", async () => {
  const line = 'compare cut-to-length cut-to-length --for 1s --set speed=5 --set-b speed=10 --json';
  const { parting } = (await lineshaft(line.split(' '))).json;
  expect(parting).toMatchObject({ tick: 1 });
  const [{ quantity, a, b }] = parting.differences;
  expect([quantity, b / a]).toEqual(['enc3', 2]);
});
