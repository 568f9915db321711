import { expect, test } from 'vitest';
import { Analytics } from '../../src/analytics/figures/analytics.js';
import { POSITION_PORTS } from '../../src/motion/ports.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { Simulation } from '../../src/twin/simulation.js';

/** A minute of a steady line whose feed is held from the first to the last tick of each silence. */
function analyse(target, set, silences) {
  const { definition } = loadTarget(target, { set });
  const start = { signals: [POSITION_PORTS.indexOf('enc1')], positions: [0], inputs: [], levels: [] };
  const simulation = new Simulation(definition, { feed: start });
  const step = (definition.parameters.speed * simulation.rig.masters[0].countsPerUnit) / 500;
  const analytics = new Analytics(simulation);
  for (let tick = 1; tick <= 30_000; tick++) {
    const silence = silences.find(([first, last]) => tick >= first && tick <= last);
    simulation.outside.stale = silence !== undefined;
    simulation.outside.positions[0] = Math.round(step * (silence ? silence[0] - 1 : tick));
    simulation.step();
    analytics.record();
  }
  return analytics.figures();
}

test('silences make no peak, no tone and no loss of rate', () => {
  const silences = [3000, 9000, 15_000, 21_000, 27_000].map((tick) => [tick, tick + 24]);
  const { production, axes, ripple, withheldSeconds } = analyse('web-sync', {}, silences);
  // 10 in/s and a repeat of 4 in.
  expect(production.partsPerHour / 9000).toBeCloseTo(1, 2);
  expect(production.parts).toBeLessThan(150);
  expect(withheldSeconds).toBeGreaterThan(5 * 0.15);
  // Making up a leap takes the roll to its limit of 16 in/s, which is more than it reads at the start.
  expect(axes[0].velocity.time).toBeLessThan(0.1);
  // The only following error is that of starting on a line that is already at speed.
  expect(axes[0].error.time).toBeLessThan(0.1);
  expect(ripple[0].tones).toEqual([]);
  expect(ripple[0].speed).toBeCloseTo(10, 6);
});

test('a silence takes nothing from the time to spare', () => {
  // The saw's moves take 3.75 s of each 6 s, and the silence falls in the rest.
  const [clean, silent] = [[], [[14_300, 14_500]]].map((silences) => analyse('cut-to-length', {}, silences));
  expect(silent.cycle.overruns).toBe(0);
  expect(silent.cycle.count).toBeLessThan(clean.cycle.count);
  expect(silent.cycle.leastSpare).toBeCloseTo(2.25, 1);
  expect(silent.production.partsPerHour).toBeCloseTo(600, 0);
  expect(silent.axes[0].velocity.peak).toBeCloseTo(6, 1);
});
