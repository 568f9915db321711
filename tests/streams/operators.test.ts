import { filter, lastValueFrom, of, pipe, range, Subject, take, tap, throwError, toArray } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import {
  analog,
  axisPosition,
  encoder,
  follow,
  invert,
  pacedClock,
  shareMaster,
  sine,
  traceEncoder,
  vari,
  virtualCount,
} from '../../src/streams/index.js';
import { openTraceFeed } from '../../src/traces/trace-feed.js';
import { save } from '../traces/play.js';

const all = (stream) => lastValueFrom(stream.pipe(toArray()));
const run = (ticks, ...operators) => all(range(1, ticks).pipe(...operators));
const positions = (samples) => samples.map(({ position }) => position);
const line = encoder({ velocity: 25_000 });

describe('masters', () => {
  test('an encoder reads whole counts of its speed profile', async () => {
    expect(positions(await run(4, encoder({ velocity: 250, start: 7 })))).toEqual([7, 8, 8, 9]);
    const changes = [
      { atSeconds: 2, velocity: -1000 },
      { atSeconds: 1, velocity: 3000, acceleration: 4000 },
    ];
    const samples = await run(1500, encoder({ velocity: 1000, changes }));
    expect([500, 750, 1000, 1500].map((tick) => samples[tick - 1].position)).toEqual([1000, 2000, 3500, 2500]);
  });

  test('state is per subscription, and only the seed changes the noise', async () => {
    const rough = (seed) =>
      pipe(
        encoder({ velocity: 9000, slip: { deviation: 0.02 }, jitterSeconds: 0.001, seed }),
        follow({ ratio: 1, masterCounts: 500 }),
      );
    const stream = range(1, 200).pipe(rough(1));
    expect(await all(stream)).toEqual(await all(stream));
    expect(await all(stream)).not.toEqual(await run(200, rough(2)));
  });

  test('a virtual count can be inverted', async () => {
    expect(positions(await run(4, virtualCount({ velocity: 250 }), invert()))).toEqual([0, -1, -1, -2]);
  });

  test('a follower of a sine started at the bottom swings through twice the amplitude', async () => {
    const samples = await run(
      500,
      sine({ amplitudeCounts: 1024, hertz: 1, phaseDegrees: 270 }),
      follow({ ratio: 1, delayTicks: 0 }),
    );
    expect([125, 250, 500].map((tick) => samples[tick - 1].command)).toEqual([1024, 2048, 0]);
  });

  test('an analog input gives 205 counts a volt and saturates', async () => {
    expect(positions(await run(3, analog({ volts: (seconds) => seconds * 2000 })))).toEqual([820, 1640, 2050]);
    expect((await run(125, analog({ volts: 1, swingVolts: 2, hertz: 1 }))).at(-1).position).toBe(615);
  });

  test('a variable holds its latest value, and lets go of its source at the end', async () => {
    const value = new Subject();
    expect(
      positions(
        await run(
          4,
          tap((tick) => tick === 2 && value.next(9)),
          vari(value),
        ),
      ),
    ).toEqual([0, 9, 9, 9]);
    expect(value.observed).toBe(false);
    expect(positions(await run(2, vari(of(5))))).toEqual([5, 5]);
    await expect(
      run(
        2,
        vari((tick) => tick / 2),
      ),
    ).rejects.toThrow('whole number, not 0.5');
  });

  test('a dropped tick, or a follower with no master, is an error', async () => {
    await expect(
      run(
        5,
        filter((tick) => tick !== 3),
        line,
      ),
    ).rejects.toThrow('tick 4 came after 2');
    await expect(run(5, follow({ ratio: 1 }))).rejects.toThrow('follow cannot take 1 as input');
  });
});

describe('a recorded encoder', () => {
  test('is followed through a rollover, afresh for each subscription, and closed', async () => {
    const closes = [];
    const open = async () => {
      const feed = await openTraceFeed(save('enc1\n65530\n65534\n2\n6\n'), {
        periodMilliseconds: 2,
        wrap: { enc1: 65_536 },
      });
      closes.push(vi.spyOn(feed, 'close'));
      return feed;
    };
    const stream = traceEncoder(open).pipe(follow({ ratio: 1 }));
    expect((await all(stream)).map(({ command }) => command)).toEqual([4, 8, 12]);
    expect(await all(stream.pipe(take(1)))).toMatchObject([{ command: 4 }]);
    expect(closes.map((close) => close.mock.calls.length)).toEqual([1, 1]);
  });

  test('waits for a long feed, needs a port when there are two, and plays an open feed once', async () => {
    const feed = await openTraceFeed(save('t_ms,enc1,enc2\n0,0,0\n40000,1,60000\n'));
    await expect(all(traceEncoder(feed))).rejects.toThrow('port must be one of enc1, enc2');
    const stream = traceEncoder(feed, { port: 'enc2', clock: (options) => pacedClock({ ...options, speed: 1e6 }) });
    const samples = await all(stream);
    expect([samples.length, samples.every(({ tick, position }) => position === 3 * tick)]).toEqual([20_000, true]);
    await expect(all(stream)).rejects.toThrow('a feed plays once');
    await feed.close();
  });
});

describe('follow', () => {
  test.each([
    [{}, 25_000],
    [{ predict: false }, 24_900],
    [{ filterHertz: 20 }, 25_000 - 175],
    [{ masterCounts: 1000, startAt: 1234 }, 25_000 - 1234 - 500],
    [{ startAt: 0 }, 25_000],
    [{ ratio: [-1, 3] }, -8333],
    [{ masterCounts: 5000, distance: -4000 }, -4000],
    [{ mostVelocity: 10_000 }, 10_000],
    [{ drive: { type: 'servo', lagSeconds: 0.01 } }, 24_750],
  ])('1 s at 25,000 counts/s with %j ends at %i', async (options, actual) => {
    expect((await run(500, line, follow({ ratio: 1, ...options }))).at(-1).actual).toBe(actual);
  });

  test('counts master cycles from where it began', async () => {
    const samples = await run(
      500,
      encoder({ velocity: 25_000, start: 999 }),
      follow({ cycle: { lengthCounts: 4000, initialCounts: -500 } }),
    );
    expect(samples.at(-1)).toMatchObject({ command: 0, cycle: 6, cyclePosition: 500 });
  });

  test.each([1000, 25_000, 500_000])(
    'listed changes start exactly, even within one tick, at %i counts/s',
    async (velocity) => {
      const changes = [
        { ratio: 3, startAt: 1010 },
        { ratio: 2, startAt: 1020 },
        { ratio: 0, masterCounts: 100, startAt: 1030 },
      ];
      const samples = await run(1000, encoder({ velocity }), follow({ ratio: 1, changes }));
      expect(samples.at(-1).command).toBe(1010 + 30 + 20 + 100);
      expect(samples.flatMap(({ events }) => events)).toEqual([]);
    },
  );

  test('takes a ratio, a shift and a stop while running', async () => {
    const changes = new Subject();
    const script = { 100: { ratio: 2 }, 200: { shift: 77, speed: 5000, acceleration: 1e5 }, 300: { stop: 1e6 } };
    const samples = await run(
      500,
      line,
      follow({ ratio: 1, changes }),
      tap(({ tick }) => script[tick] && changes.next(script[tick])),
    );
    expect([100, 200, 300, 500].map((tick) => samples[tick - 1].command)).toEqual([
      5000,
      15_000,
      25_077,
      25_077 + 1250,
    ]);
    expect(changes.observed).toBe(false);
  });

  test('says once that a start had passed, and does not jump', async () => {
    const samples = await run(2, encoder({ velocity: 500, start: 9000 }), follow({ ratio: 1, startAt: 100 }));
    expect(samples).toMatchObject([
      { command: 1, events: [{ type: 'late-start' }] },
      { command: 2, events: [] },
    ]);
  });

  test('a bad change errors the stream', async () => {
    await expect(run(5, line, follow({ changes: of({ stop: 0 }) }))).rejects.toThrow('stop must be a number above 0');
    await expect(run(5, line, follow({ changes: throwError(() => new Error('gone')) }))).rejects.toThrow('gone');
  });
});

describe('a shared master', () => {
  test('keeps eight followers on the same tick, and is stepped once', async () => {
    let steps = 0;
    const ratios = [1, 2, 3, 4, 5, 6, 7, 8];
    const rows = await run(
      1e9,
      line,
      tap(() => steps++),
      shareMaster(...ratios.map((ratio) => follow({ ratio }))),
      take(100),
    );
    expect(rows.map((row) => row.map(({ command }) => command))).toEqual(
      rows.map((_, i) => ratios.map((ratio) => ratio * 50 * (i + 1))),
    );
    expect(steps).toBeLessThanOrEqual(101);
  });

  test("another axis's command leads its actual position by the servo's lag", async () => {
    const leader = follow({ ratio: 1, drive: { type: 'servo', lagSeconds: 0.01 } });
    const behind = (which) => pipe(axisPosition(which), follow({ ratio: 2 }));
    expect((await run(500, line, leader, shareMaster(behind('command'), behind('actual')))).at(-1)).toMatchObject([
      { command: 50_000 },
      { command: 49_500 },
    ]);
  });

  test('a branch that drops a tick is an error', async () => {
    await expect(
      run(
        5,
        line,
        shareMaster(
          follow({}),
          filter(({ tick }) => tick < 3),
        ),
      ),
    ).rejects.toThrow('follower 2 must emit once for tick 3');
  });
});

test.each([
  ['encoder has no option "speed"', () => encoder({ speed: 5 })],
  ['velocity must be a finite number, not "5"', () => encoder({ velocity: '5' })],
  ['changes[0].atSeconds must be', () => virtualCount({ changes: [{ velocity: 1 }] })],
  ['slip must be an object', () => encoder({ slip: 0.1 })],
  ['hertz must be a number from -40 to 40', () => sine({ amplitudeCounts: 1, hertz: 41 })],
  ['hertz must be a number above 0', () => analog({ swingVolts: 1 })],
  ['ratio[1] must be a number above 0', () => follow({ ratio: [1, 0] })],
  ['ratio must be a finite number', () => follow({ masterCounts: 5 })],
  ['does not fit', () => follow({ ratio: 1, distance: 30, masterCounts: 25 })],
  ['delayTicks must be a number from 0 to 8', () => follow({ delayTicks: 9 })],
  ['drive.lagSeconds must be', () => follow({ drive: { type: 'servo' } })],
  ['one of command, actual', () => axisPosition('real')],
  ['1 to 8 followers, not 9', () => shareMaster(...Array(9).fill(follow({})))],
])('bad options throw at once: %s', (message, make) => {
  expect(make).toThrow(message);
});
