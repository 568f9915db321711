import fc from 'fast-check';
import { expect, it } from 'vitest';
import { path, startProgram } from '../../support/programs.js';
import { run } from './run.js';

const SEEDED = { seed: 5, numRuns: 40 };

it('does not drift along any path of the primary', () => {
  const stops = fc.array(fc.integer({ min: -3e6, max: 3e6 }), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(stops, fc.integer({ min: 1, max: 3000 }), (positions, tenths) => {
      const route = path([0, 0], ...positions.map((counts, i): [number, number] => [(i + 1) / 10, counts]));
      const travel = positions.reduce((sum, counts, i) => sum + Math.abs(counts - (positions[i - 1] ?? 0)), 0);
      for (const [tracks, counts] of [
        [0, travel],
        [1, positions[positions.length - 1]],
      ]) {
        const command = run(`FSI1 FSA1 FSP${tracks} MC FOR3.125 FOL${tenths / 10} G`, { path: route }).command();
        expect(Math.abs(command - (counts * tenths) / 320)).toBeLessThanOrEqual(0.5 + 1e-6);
      }
    }),
    SEEDED,
  );
});

it('puts a profile in the same place at any speed, even where ramps cut into each other', () => {
  const segment = fc.tuple(fc.integer({ min: 0, max: 200 }), fc.integer({ min: 1, max: 3000 }));
  fc.assert(
    fc.property(
      fc.array(segment, { minLength: 1, maxLength: 6 }),
      fc.integer({ min: 5, max: 400 }),
      (segments, ticks) => {
        // The trapezoid rule is exact for a ratio that changes by 0.1 points in each whole count.
        let [tenths, expected, total] = [0, 0, 0];
        for (const [index, [percent, length]] of segments.entries()) {
          for (let left = index === segments.length - 1 ? length + 5000 : length; left > 0; left--, total++) {
            const change = Math.sign(percent * 10 - tenths);
            expected += (5 * (tenths + change / 2)) / 1000;
            tenths += change;
          }
        }
        const profile = segments.map(([percent, length]) => `FOL${percent} FP${length}`).join(' ');
        const route = path([0, 0], [ticks / 500, total]);
        const command = run(`FSI1 FSF1 FOR5 FAC1 FEN10 MC MPP FOL0 G ${profile}`, { path: route }).command();
        expect(Math.abs(command - expected)).toBeLessThanOrEqual(0.501);
      },
    ),
    { ...SEEDED, numRuns: 150 },
  );
});

it('carries on from a copy of its state', () => {
  const text = 'XD1 L FSI1 FSF1 D3000 MPP FOL100 G FP900 FOL60 NG H N XT XR1';
  const ports = { enc1: (seconds) => seconds * 9000 };
  const first = startProgram('zxf', text, { ports });
  for (let i = 0; i < 130; i++) first.step();
  const second = startProgram('zxf', text, { ports, state: JSON.parse(JSON.stringify(first.simulation.state)) });
  for (let i = 0; i < 600; i++) for (const { step } of [first, second]) step();
  expect(second.simulation.state.digest).toEqual(first.simulation.state.digest);
});
