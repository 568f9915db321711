import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { scratch } from '../../support/cli.js';
import { runTwin } from '../../support/twins.js';

/** Bottles 100 mm apart pass a fixed nozzle that is always open. Bottle n is under it after 100 n - 50 mm. */
function line({ speed = 100, conveyor = {}, eye = {}, filler = {}, more = [], events = [], ...options }: any = {}) {
  const twin = {
    name: 'rinser',
    unit: 'mm',
    masters: { belt: { type: 'encoder', port: 'enc1', countsPerUnit: 10, speed, start: -50 } },
    plant: [
      {
        type: 'bottle-conveyor',
        belt: 'belt',
        pitch: 100,
        diameter: 60,
        mouth: 30,
        infeed: -300,
        exit: 200,
        ...conveyor,
      },
      { type: 'bottle-eye', at: 0, input: 'in1', ...eye },
      { type: 'filler', bore: 10, valve: 'out1', fillSeconds: 1, checkAt: 100, ...filler },
      ...more,
    ],
    program: { dialect: '6k', file: 'valve.6k' },
  };
  const folder = scratch({
    'twin.yaml': stringify(twin),
    'valve.6k': 'OUT.1-1\n',
    'story.yaml': stringify({ twin: 'twin.yaml', events }),
  });
  return runTwin(join(folder, 'story.yaml'), { seconds: 5, ...options });
}

const fills = (run) => run.parts.map(({ value }) => Number(value.toFixed(6)));
const numbers = (run) => run.parts.map(({ message }) => Number(message.split(' ')[1]));

/** The eye's edges as [level, seconds]. */
function edgesOf(options) {
  const edges = [];
  const each = ({ rack }) => {
    for (const { level, fraction } of rack.inputs.edges)
      edges.push([level, Number(((rack.tick - 1 + fraction) / 500).toFixed(7))]);
  };
  line({ ...options, each });
  return edges;
}

describe('the filler', () => {
  test('a bottle gains for the 20 mm in which the whole stream is in its mouth, at any speed', () => {
    fc.assert(
      fc.property(fc.double({ min: 50, max: 90_000, noNaN: true }), (speed) => {
        const { parts } = line({ speed, seconds: 500 / speed });
        expect(parts.length).toBeGreaterThan(3);
        for (const { value } of parts) expect(value).toBeCloseTo((100 * 20) / speed, 7);
      }),
      { seed: 3, numRuns: 20 },
    );
  });

  test('each nozzle that a bottle passes adds its share, and a full bottle takes no more', () => {
    expect(fills(line({ filler: { nozzles: 3, spacing: 15 } }))).toEqual([60, 60, 60, 60]);
    expect(fills(line({ filler: { nozzles: 3, spacing: 15, fillSeconds: 0.5 } }))).toEqual([100, 100, 100, 100]);
  });

  test('99.5% passes and less does not', () => {
    expect(line({ filler: { fillSeconds: 0.2 / 0.995 } }).kpis).toMatchObject({ good: 4, rejects: 0 });
    expect(line({ filler: { fillSeconds: 0.2 / 0.9949 } }).rejectsByReason).toEqual({ underfilled: 4 });
  });

  test('a shut valve fills nothing, and what missed the mouths is noted when it shuts', () => {
    const run = line({ events: [{ at: '2s', send: 'OUT.1-0' }] });
    expect(run.parts.map(({ reason }) => reason)).toEqual(['underfilled', 'underfilled', 'passed by', 'passed by']);
    // 2 s of flow, less 0.2 s into each of two bottles.
    expect(run.all.filter(({ type }) => type === 'spill')).toMatchObject([{ value: expect.closeTo(1.6, 2) }]);
  });

  test('a blocked nozzle gives nothing, and low flow gives less', () => {
    const events = [
      { at: '1s', fault: 'blocked-nozzle', amount: 2, for: '1s' },
      { at: '2s', fault: 'low-flow', amount: 0.25, for: '1s' },
    ];
    expect(fills(line({ filler: { nozzles: 2, spacing: 25 }, events }))).toEqual([40, 20, 30, 40]);
  });

  test('a second filler tops up the same bottles, and each counts once', () => {
    const second = { type: 'filler', name: 'top-up', at: 50, valve: 'out1', fillSeconds: 1, checkAt: 100 };
    expect(fills(line({ more: [second] }))).toEqual([50, 50, 50, 50]);
  });

  test('a bottle that backs up and comes again is filled again but judged once', () => {
    const events = [
      { at: '1.6s', speed: -100 },
      { at: '1.9s', speed: 100 },
    ];
    // The belt goes to 160 mm, back to 130 mm and on: bottle 2 has three passes, and bottle 1 meets the check twice.
    const run = line({ events, seconds: 3.5 });
    expect(numbers(run)).toEqual([1, 2]);
    expect(run.parts[1].value).toBeCloseTo(60, 5);
  });
});

describe('the eye', () => {
  test('its edges fall between ticks, where the bottles meet and leave the beam', () => {
    expect(edgesOf({ speed: 320, seconds: 0.6 })).toEqual([20, 80, 120, 180].map((mm, i) => [1 - (i % 2), mm / 320]));
  });

  test('a neck that passes within one tick gives both edges', () => {
    expect(edgesOf({ speed: 4000, eye: { width: 2 }, seconds: 0.02 })).toEqual([
      [1, 49 / 4000],
      [0, 51 / 4000],
    ]);
  });

  test('it starts on with a bottle in the beam, and sees bottles that back up', () => {
    expect(edgesOf({ speed: -100, eye: { at: -60 }, conveyor: { infeed: -100 }, seconds: 1 })).toEqual([[0, 0.4]]);
  });

  test('it is right again as soon as it is no longer stuck', () => {
    const events = [{ at: '0.1s', fault: 'stuck-off', for: '0.4s' }];
    expect(edgesOf({ events, seconds: 0.6 })).toEqual([[1, 0.502]]);
  });
});

describe('the conveyor', () => {
  test('a gap is so many places, or lasts as long as its fault', () => {
    // Place n passes the infeed at n - 3.5 s.
    const events = [
      { at: '1s', fault: 'gap', amount: 2 },
      { at: '4s', fault: 'gap', for: '3s' },
    ];
    expect(numbers(line({ events, seconds: 13 }))).toEqual([1, 2, 3, 4, 7, 11, 12]);
  });

  test('random gaps come at their share and follow the seed', () => {
    const run = (seed) => line({ speed: 20_000, conveyor: { gapShare: 0.25 }, seconds: 10, seed });
    // Three standard deviations of 2,000 places are 58.
    expect(Math.abs(run(1).kpis.parts - 1500)).toBeLessThan(58);
    expect(numbers(run(1))).toEqual(numbers(run(1)));
    expect(numbers(run(1))).not.toEqual(numbers(run(2)));
  });

  test('it holds only the bottles between its ends, even when the belt jumps', () => {
    const steady = line({ speed: 5000, seconds: 20 });
    expect(steady.simulation.state.world.parts[0].bottles.length).toBeLessThanOrEqual(6);
    const wild = line({ speed: 1e9, seconds: 0.02 });
    // Those that left during the last tick are still listed.
    expect(wild.simulation.state.world.parts[0].bottles.length).toBeLessThanOrEqual(12);
    expect(wild.events['belt-jump']).toBe(10);
  });
});

test.each([
  [{ conveyor: { diameter: 101 } }, /diameter.*at most the pitch/],
  [{ conveyor: { mouth: 61 } }, /mouth.*at most the diameter/],
  [{ conveyor: { exit: -300 } }, /exit.*past the infeed/],
  [{ conveyor: { exit: 1e9 } }, /at most 500 bottles/],
  [{ conveyor: { diameter: 100 } }, /the bottles touch/],
  [{ eye: { at: 190 } }, /inside the conveyor/],
  [{ eye: { conveyor: 'belt' } }, /no bottle-conveyor called belt/],
  [{ filler: { bore: 30 } }, /less than the bottles' mouth/],
  [{ filler: { nozzles: 5 } }, /nozzle 5 ahead of the conveyor's infeed/],
  [{ filler: { checkAt: 201 } }, /no further than the conveyor's exit/],
])('%j is refused', (settings, message) => {
  expect(() => line(settings)).toThrow(message);
});

test.each([
  ['gap', 1.5],
  ['blocked-nozzle', 2],
  ['low-flow', 20],
])('the fault %s refuses an amount of %d before the run', (fault, amount) => {
  expect(() => line({ events: [{ at: '0.1s', fault, amount }] })).toThrow(new RegExp(`the amount .* not ${amount}`));
});
