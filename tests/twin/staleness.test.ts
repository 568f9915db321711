import fc from 'fast-check';
import { expect, test } from 'vitest';
import { POSITION_PORTS } from '../../src/motion/ports.js';
import { LineBuffer } from '../../src/publish/influx/line-buffer.js';
import { InfluxPoints } from '../../src/publish/influx/points.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { sampleTick } from '../../src/twin/observe.js';
import { resultOf } from '../../src/twin/result.js';
import { newRunInfo } from '../../src/twin/run.js';
import { Simulation } from '../../src/twin/simulation.js';
import { newFileStore, play, record } from '../journal/support.js';

/** Each port counts steadily, and is held while the feed is silent: from the first to the last tick of each stretch. */
function silentFeed(countsPerTick: Record<string, number>, ...stretches: [number, number][]) {
  const rates = Object.values(countsPerTick);
  const signals = Object.keys(countsPerTick).map((port) => POSITION_PORTS.indexOf(port));
  return {
    start: { signals, positions: rates.map(() => 0), inputs: [], levels: [] },
    ready: () => undefined,
    read(tick, sample) {
      const silence = stretches.find(([first, last]) => tick >= first && tick <= last);
      sample.stale = silence !== undefined;
      sample.positions = rates.map((rate) => rate * (silence ? silence[0] - 1 : tick));
    },
    close: async () => {},
  } as any;
}

function run(target, feed, ticks, each = (_simulation) => {}) {
  const simulation = new Simulation(loadTarget(target).definition, { feed: feed.start });
  while (simulation.tick < ticks) {
    feed.read(simulation.tick + 1, simulation.outside);
    simulation.step();
    each(simulation);
  }
  return resultOf(simulation);
}

test('a silent feed has no speed and no residual, and its leap is not taken for a speed', () => {
  const ticks = [];
  const lines = [];
  let points: InfluxPoints;
  const result = run('web-sync', silentFeed({ enc1: 20, real1: 125 }, [1002, 1251]), 2000, (simulation) => {
    points ??= new InfluxPoints(newRunInfo(simulation));
    ticks[simulation.tick] = sampleTick(simulation);
    const buffer = new LineBuffer();
    points.next(ticks[simulation.tick], buffer);
    lines[simulation.tick] = String(buffer.bytes());
  });
  const speeds = [1001, 1002, 1251, 1252, 1253].map((tick) => ticks[tick].masters[0].speed);
  const ten = expect.closeTo(10, 6);
  expect(speeds).toEqual([ten, undefined, undefined, ten, ten]);
  expect(ticks.filter(({ stale }) => stale)).toHaveLength(250);
  expect(ticks[1002].events).toMatchObject([{ type: 'feed-stale' }]);
  expect(ticks[1252].events[0]).toMatchObject({ type: 'feed-back', value: 0.5 });
  expect(lines[1001]).toContain('residual=');
  expect(lines[1002]).toContain('stale=1');
  expect(lines[1002]).not.toMatch(/speed=|residual=/);
  expect(lines[1252]).toMatch(/speed=.*stale=0/);
  // The roll is left out for the silence, and while it makes up those 5 in at 16 in/s, 6 more than the line: 417 ticks.
  expect(Math.abs(result.residuals[0].ticks - (2000 - 250 - 417))).toBeLessThan(25);
  expect(result.kpis.staleSeconds).toBe(0.5);
});

test.each([
  ['cut-to-length', { enc3: 96 }],
  ['bottle-filling', { enc1: 120 }],
  ['web-sync', { enc1: 20 }],
])('no silence makes a reject on %s', (target, rates) => {
  const silence = fc.tuple(fc.noBias(fc.integer({ min: 1, max: 10_000 })), fc.constantFrom(1, 20, 150, 1000, 8000));
  for (const [first, length] of [...fc.sample(silence, { seed: 5, numRuns: 8 }), [7508, 8000]]) {
    const { kpis } = run(target, silentFeed(rates, [first, first + length - 1]), 30_000);
    expect({ first, length, rejects: kpis.rejects }).toEqual({ first, length, rejects: 0 });
    // A long leap can run the saw's carriage onto its limit, and then no part is finished at all.
    expect(kpis.unjudged + kpis.faults).toBeGreaterThan(0);
  }
});

test('a short silence costs two cut parts their verdict, and later rejects count again', () => {
  // At 6 in/s, nine parts are cut in a minute. From 14.5 s to 19 s the carriage is not cutting.
  const feed = silentFeed({ enc3: 96 }, [8500, 8510]);
  expect(run('cut-to-length', feed, 30_000).kpis).toMatchObject({ good: 7, unjudged: 2, rejects: 0, faults: 0 });
  const trip = (simulation) => simulation.tick === 22_000 && simulation.queue({ fault: 'drive', on: 'saw' });
  expect(run('cut-to-length', feed, 45_000, trip).kpis.rejects).toBeGreaterThan(0);
});

test('stale stretches replay, across spans and from a checkpoint inside one', async () => {
  const store = newFileStore();
  const feed = silentFeed({ enc1: 20, real1: 125 }, [1, 10], [900, 1400], [1402, 1402]);
  const options = { target: 'web-sync', ticks: 4000, feed, spanTicks: 250, checkpointTicks: 1000 };
  const { simulation } = await record(store, options);
  expect(resultOf(simulation).events).toMatchObject({ 'feed-stale': 3, 'feed-back': 3 });
  for (const from of [0, 1000]) {
    const replay = await play(store, { from });
    expect([replay.firstTick, replay.divergence]).toEqual([from, undefined]);
    expect(resultOf(replay.simulation)).toEqual(resultOf(simulation));
  }
});
