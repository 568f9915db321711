import { expect, it, onTestFinished, vi } from 'vitest';
import { LiveTwin } from '../../../src/host/live-twin.js';
import { FileStore } from '../../../src/journal/files/file-store.js';
import { loadTarget } from '../../../src/twin/load/load-target.js';
import { Simulation } from '../../../src/twin/simulation.js';
import { startViewServer } from '../../../src/web/server/view-server.js';
import { scratch } from '../../support/cli.js';
import { ask, stream } from './client.js';

/** The test is the clock, so that socket buffers fill in moments. Each round is 10 s of ticks and one update. */
async function served() {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const simulation = new Simulation(loadTarget('web-sync', {}).definition);
  const twin = await LiveTwin.start(new FileStore(scratch()), simulation);
  const added = vi.spyOn(twin, 'addRecorder');
  const server = await startViewServer({ port: 0, commandable: false });
  server.show([twin]);
  onTestFinished(async () => {
    await server.close();
    await twin.abandon();
    vi.useRealTimers();
  });
  const round = async () => {
    for (let i = 0; i < 5000; i++) {
      simulation.step();
      added.mock.calls[0][0].record(simulation);
    }
    vi.advanceTimersByTime(50);
    await new Promise((resolve) => setTimeout(resolve, 5));
  };
  const until = async (isDone) => {
    while (!isDone()) await new Promise((resolve) => setTimeout(resolve, 5));
  };
  return { port: Number(new URL(server.url).port), simulation, round, until };
}

it('skips updates for a browser that has stalled, keeps its latest 200 events, and serves the others', async () => {
  const { port, simulation, round, until } = await served();
  const stalled = await stream(port, '?twin=web-sync');
  stalled.response.pause();
  const reading = await stream(port);
  for (let i = 1; i <= 100; i++) {
    await round();
    await until(() => reading.updates.length === i);
  }
  stalled.response.resume();
  while (stalled.updates.at(-1)?.frame.tick.tick !== simulation.tick && simulation.tick < 1e6) {
    await round();
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  const sequences = ({ updates }) => updates.flatMap(({ events }) => events.map(({ sequence }) => sequence));
  await until(() => reading.updates.at(-1).frame.tick.tick === simulation.tick);
  expect(sequences(reading)).toEqual(Array.from({ length: simulation.state.tally.events }, (_, i) => i + 1));
  expect(stalled.updates.length).toBeLessThan(90);
  expect(Math.max(...stalled.updates.map(({ events }) => events.length))).toBe(200);
  expect(sequences(stalled).at(-1)).toBe(simulation.state.tally.events);
});

it('serves 32 streams at once, and another when one has left', async () => {
  const { port } = await served();
  const streams = await Promise.all(Array.from({ length: 32 }, () => stream(port)));
  expect(await ask(port, '/api/stream')).toMatchObject({ status: 503, json: { error: expect.stringContaining('32') } });
  streams[0].response.destroy();
  while ((await stream(port)).response.statusCode !== 200);
});
