import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../support/cli.js';
import { runTwin } from '../../support/twins.js';

/**
 * A web that runs steadily, a pitch for each bottle. The first label needs 21.45 / 120 s to reach the wiper, by when the
 * first bottle's centre is at -100 + 71.5, half a label short of it. Bottles are judged at 0.5 s, 1 s and so on.
 */
function runLine({ web = {}, eye = {}, head = {}, rollSpeed = 120, events = [], ...options }: any = {}) {
  const twin = {
    name: 'labels',
    unit: 'mm',
    masters: {
      belt: { type: 'encoder', port: 'enc1', countsPerUnit: 10, speed: 400, start: -100 },
      roll: { type: 'encoder', port: 'enc2', countsPerUnit: 10, speed: rollSpeed },
    },
    plant: [
      { type: 'bottle-conveyor', belt: 'belt', pitch: 200, diameter: 80, mouth: 30, infeed: -350, exit: 300 },
      { type: 'label-web', roll: 'roll', pitch: 60, gap: 3, from: -200, to: 40, start: -21.45, ...web },
      { type: 'gap-sensor', at: -30, input: 'in1', ...eye },
      { type: 'labeller', tolerance: 1, checkAt: 99.9, ...head },
    ],
    program: { dialect: '6k', file: 'idle.6k' },
  };
  const folder = scratch({
    'twin.yaml': JSON.stringify(twin),
    'scenario.yaml': JSON.stringify({ twin: 'twin.yaml', events }),
    'idle.6k': 'VAR1=1\n',
  });
  const edges: number[][] = [[], []];
  const each = ({ rack }) => {
    for (const { level, fraction } of rack.inputs.edges) edges[level].push((rack.tick - 1 + fraction) * 0.002);
  };
  const run = runTwin(join(folder, 'scenario.yaml'), { seconds: 4.1, each, ...options });
  const [falls, rises] = edges;
  const reasons = run.parts.map(({ reason }) => reason);
  return { ...run, falls, rises, reasons, placements: run.parts.map(({ error }) => error) };
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));
const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];
/** The gap behind the first label begins 57 mm behind its leading edge. */
const gapAt = (n: number) => (21.45 + 57 - 30 + 60 * n) / 120;

describe('the labeller', () => {
  test('finds every label in its place when the web keeps step', () => {
    const { placements, kpis } = runLine();
    expect(placements).toEqual(near(EIGHT.map(() => 0)));
    expect(kpis.rejects).toBe(0);
  });

  test('a label that is late by a time is behind by that time at the speed of the belt', () => {
    const { placements, reasons } = runLine({ web: { stretch: { mean: 0.001 }, slip: { mean: 0.0005 } } });
    const late = (n: number) => (21.45 + 60.06 * n) / (120 * 0.9995) - (21.45 + 60 * n) / 120;
    expect(placements).toEqual(near(EIGHT.map((n) => -400 * late(n))));
    expect(reasons).toEqual([...Array(4).fill(undefined), ...Array(4).fill('label behind')]);
  });

  test('measures from the offset', () => {
    const { placements, reasons } = runLine({ head: { offset: -2 } });
    expect(placements).toEqual(near(EIGHT.map(() => 2)));
    expect(new Set(reasons)).toEqual(new Set(['label ahead']));
  });

  test('rejects a bottle with no label, and one with two', () => {
    expect(runLine({ rollSpeed: 0 }).reasons).toEqual(EIGHT.map(() => 'no label'));
    // A label every 0.05 s, and a bottle is at the wiper for 0.2 s.
    expect(runLine({ rollSpeed: 1200 }).reasons).toEqual(EIGHT.map(() => 'extra label'));
  });

  test('loses the label of a bottle that is not there', () => {
    const { all, kpis } = runLine({ events: [{ at: '0.5s', fault: 'gap', amount: 2 }] });
    expect(all.filter(({ type }) => type === 'stray-label')).toHaveLength(2);
    expect(kpis).toMatchObject({ parts: 6, rejects: 0 });
  });

  test('keeps a state of bounded size', () => {
    const events = [{ at: '0.2s', stop: 'belt' }];
    const { simulation } = runLine({ rollSpeed: 6000, events, seconds: 20 });
    expect(JSON.stringify(simulation.state.world.parts).length).toBeLessThan(1000);
  });
});

describe('the gap sensor', () => {
  test('is on for each gap, after its delay', () => {
    const { rises, falls } = runLine({ eye: { delaySeconds: 0.0031 } });
    expect(rises).toEqual(near(EIGHT.map((n) => gapAt(n) + 0.0031)));
    expect(falls).toEqual(near(EIGHT.map((n) => gapAt(n) + 0.0031 + 3 / 120)));
  });

  test('stays on over missing labels, whose bottles go bare', () => {
    // Three labels begin on the web, at -21.45, -81.45 and -141.45, so the fourth and fifth are lost.
    const { rises, falls, reasons } = runLine({
      web: { from: -190 },
      events: [{ at: '0s', fault: 'missing-label', amount: 2 }],
    });
    expect(rises).toEqual(near([0, 1, 2, 5, 6, 7].map(gapAt)));
    expect(falls).toEqual(near([0, 1, 4, 5, 6, 7].map((n) => gapAt(n) + 3 / 120)));
    expect(reasons).toEqual(EIGHT.map((n) => (n === 3 || n === 4 ? 'no label' : undefined)));
  });

  test('can miss a gap and see a hole, and the judge minds neither', () => {
    const events = [
      { at: '0.5s', fault: 'missing-mark' },
      { at: '3s', fault: 'false-mark', amount: 12 },
    ];
    const { rises, kpis } = runLine({ events });
    expect(rises).toEqual(near([0, 2, 3, 4, 5, 6, 6.2, 7].map(gapAt)));
    expect(kpis).toMatchObject({ parts: 8, rejects: 0 });
  });
});

test.each([
  [{ web: { gap: 30 } }, 'less than half a pitch'],
  [{ web: { start: 39 } }, 'from -200 to 37'],
  [{ eye: { at: -201 } }, 'must be on the web'],
  [{ head: { checkAt: 20 } }, 'from 40 to 300'],
  [{ head: { offset: 12 } }, 'would begin off a bottle'],
  [{ events: [{ at: '1s', fault: 'missing-label', amount: 1.5 }] }, 'a whole number of labels'],
  [{ events: [{ at: '1s', fault: 'missing-label', amount: 101 }] }, 'at most 100 labels'],
])('refuses %j', (line, reason) => {
  expect(() => runLine(line)).toThrow(reason);
});
