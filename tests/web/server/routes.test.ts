import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { lineshaft, scratch } from '../../support/cli.js';
import { stream, view } from './client.js';

const SAW = '/api/twins/cut-to-length';
const PATIENTLY = { timeout: 20_000 };

it('serves the page and what it loads, and no other file', async () => {
  const { get, post } = await view(['cut-to-length']);
  const page = await get('/');
  const hash = createHash('sha256')
    .update(/"importmap">(.*?)<\/script>/s.exec(page.text)[1])
    .digest('base64');
  expect(page.headers['content-security-policy']).toContain(`default-src 'none'; script-src 'self' 'sha256-${hash}';`);
  for (const [path, type] of [
    ['/page/api.js', 'text/javascript'],
    ['/vendor/uplot.js', 'text/javascript'],
    ['/vendor/uplot.css', 'text/css'],
    ['/assets/colours.css', 'text/css'],
  ])
    expect((await get(path)).headers['content-type']).toContain(type);
  for (const path of ['/page/../protocol.js', '/page/%2e%2e/protocol.js', '/page/api.d.ts', '/package.json', '/api/x'])
    expect((await get(path)).status, path).toBe(404);
  expect((await post('/', {})).status).toBe(405);
  expect((await get(`${SAW}/command`)).status).toBe(405);
});

it('streams every twin, with each tick of the chosen one, and rebuilds the same from the journal', async () => {
  const { port, get } = await view(['cut-to-length', 'web-sync']);
  const [saw, web] = (await get('/api/twins')).json;
  expect(saw).toMatchObject({ commandable: true, fed: false, parameters: { speed: { default: 6, unit: 'in/s' } } });
  expect(saw.faults).toContainEqual({ name: 'signal-loss', on: 'stock' });
  expect(web.twin.name).toBe('web-sync');

  const { updates } = await stream(port, '?twin=web-sync');
  await expect.poll(() => updates.flatMap(({ events }) => events).length, PATIENTLY).toBeGreaterThan(2);
  expect(updates.slice(0, 4).map(({ figures }) => figures !== undefined)).toEqual([true, true, false, false]);
  expect(updates.filter(({ twin, samples }) => twin !== 'web-sync' && samples)).toEqual([]);
  const own = updates.filter(({ samples }) => samples);
  const [from, last] = [own[0].samples.firstTick, own.at(-1).frame];
  const positions = own.flatMap(({ samples }) => samples.axes[0].position);
  expect(positions).toHaveLength(last.tick.tick - from + 1);

  const past = (await get(`/api/twins/web-sync/stretch?from=${from}&to=${last.tick.tick}`)).json;
  expect(past.samples.axes[0].position).toEqual(positions);
  expect(past.events).toEqual(own.flatMap(({ events }) => events));
  expect(past.frames.at(-1)).toEqual(last);
  expect(past.frames[0].tick.tick).toBe(from);
});

it('journals a command, marks it on the timeline, and forks from before it', async () => {
  const cwd = scratch();
  const { get, post, child, done } = await view(['cut-to-length', '--journal', 'kept'], { cwd });
  await expect.poll(async () => (await get(`${SAW}/timeline`)).json.lastTick, PATIENTLY).toBeGreaterThan(600);
  const { ok, tick } = (await post(`${SAW}/command`, { set: { speed: 7 } })).json;
  expect(ok).toBe(true);
  expect((await post(`${SAW}/command`, { set: { sped: 7 } })).json).toMatchObject({
    ok: false,
    reason: expect.stringContaining('speed'),
  });
  const timeline = (await get(`${SAW}/timeline`)).json;
  expect(timeline.lastTick).toBeGreaterThanOrEqual(tick);
  expect(timeline.marks).toEqual([{ tick, kind: 'command', count: 1, message: '{"set":{"speed":7}}' }]);

  const { happened, forked } = (await post(`${SAW}/what-if`, { tick: 100, set: { speed: 5 }, ticks: 500 })).json;
  expect(happened.samples.masters[0].speed).toEqual(Array(500).fill(6));
  expect(forked.samples.masters[0].speed).toHaveLength(500);
  expect(forked.samples.masters[0].speed.at(-1)).toBe(5);
  // 6 in/s for 499 ticks of 2 ms.
  expect(happened.frames.at(-1).positions.stock - happened.frames[0].positions.stock).toBeCloseTo(5.988, 6);
  expect([forked.figures.from, forked.figures.to]).toEqual([0.198, 1.198]);

  const { frames, samples } = (await get(`${SAW}/stretch?from=0&to=30000`)).json;
  expect(frames.length).toBeLessThanOrEqual(600);
  expect(frames.at(-1).tick.tick).toBe(samples.line.length - 1);
  expect(frames.at(-1).parameters.speed).toBe(7);
  child.kill('SIGTERM');
  expect((await done).status).toBe(0);
  expect((await lineshaft(['replay', 'kept', '--verify', '--json'], { cwd })).json.parameters.speed).toBe(7);
});

it('refuses bad questions with the reason, and too many at once', async () => {
  const { get, post } = await view(['cut-to-length']);
  for (const [asked, status, reason] of [
    [() => get(`${SAW}/stretch?from=-1&to=2`), 400, '"from" needs a tick'],
    [() => get(`${SAW}/stretch?from=5&to=2`), 400, 'comes before'],
    [() => get(`${SAW}/stretch?from=0&to=30001`), 400, 'at most a minute'],
    [() => get(`${SAW}/stretch?from=900000&to=900001`), 400, 'the journal ends at'],
    [() => get('/api/twins/%zz/timeline'), 404, 'no such twin'],
    [() => get('/api/stream?twin=press'), 404, 'no such twin'],
    [() => post(`${SAW}/what-if`, { tick: 0, set: {}, ticks: 30_001 }), 400, '1 to 30000 ticks'],
    [() => post(`${SAW}/command`, '{'), 400, 'not JSON'],
    [() => post(`${SAW}/command`, { send: 'x'.repeat(5000) }), 413, 'at most 4096 bytes'],
    [() => post(`${SAW}/command`, { speed: 1 }, { 'content-type': 'text/plain' }), 415, 'application/json'],
  ] as const)
    expect(await asked()).toMatchObject({ status, json: { error: expect.stringContaining(reason) } });

  // These all come while the replay thread is starting.
  const crowd = await Promise.all(Array.from({ length: 30 }, () => get(`${SAW}/timeline`)));
  expect(new Set(crowd.map(({ status }) => status))).toEqual(new Set([200, 503]));
  const unknown = await post(`${SAW}/what-if`, { tick: 1, set: { sped: 1 }, ticks: 1 });
  expect(unknown).toMatchObject({ status: 400, json: { error: expect.stringContaining('sped') } });
});
