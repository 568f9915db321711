import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AXIS_STATUS, axisStatus, commandVelocity, totalRatio } from '../../src/motion/axis.js';
import { createCam, ENDLESS } from '../../src/motion/cam/cam.js';
import { camRow, isCamming, setCamRatio, startCam } from '../../src/motion/cam/engage.js';
import { quinticTerms } from '../../src/motion/cam/quintic.js';
import { createCamTable, MOST_CAM_ROWS } from '../../src/motion/cam/table.js';
import { startMove, stopAxis } from '../../src/motion/moves.js';
import { setDriveFault } from '../../src/motion/protection.js';
import { ratioOf } from '../../src/motion/ratio.js';
import { forAll, integer, ramp, rates, rig, tickRack } from './rig.js';

const columns = (rows) => ({ masters: rows.map(([m]) => m), followers: rows.map(([, f]) => f) });
const tableOf = (text, form?, slopes?) =>
  createCamTable({ ...columns(text.split(' ').map((row) => row.split(':').map(Number))), slopes }, form);
const cam = (text, cycles = ENDLESS, links = {}) => ({ ...createCam(tableOf(text), cycles), ...links });

function camRig(cams, start = {}, measurement = {}) {
  const made = rig(measurement);
  made.rack.cams = cams;
  startCam(made.axis, cams, { cam: 0, ...start });
  return made;
}

/** Rows from steps of the master and the follower. */
const randomRows = fc
  .array(fc.tuple(integer(1, 400), integer(-500, 500)), { minLength: 1, maxLength: 12 })
  .map((steps) => {
    const rows = [[-70, 30]];
    for (const [m, f] of steps) rows.push([rows.at(-1)[0] + m, rows.at(-1)[1] + f]);
    return rows;
  });

describe('a linear cam', () => {
  test('engaged part way, it moves by the difference of the table', () => {
    const { at, axis } = camRig([cam('0:0 1000:500', 1)], { offset: 400 });
    expect([at(0), at(100), axis.cam.master]).toEqual([0, 50, 500]);
  });

  test('is the sum of its segments travelled, by any path, rising or falling', () => {
    const path = fc.array(integer(-20_000, 20_000), { maxLength: 30 });
    forAll([randomRows, path, fc.boolean()], (rows, masters, falling) => {
      const { at, axis } = camRig([createCam(createCamTable(columns(falling ? rows.toReversed() : rows)), ENDLESS)]);
      const length = rows.at(-1)[0] - rows[0][0];
      for (const master of masters) {
        at(master);
        const cycles = Math.floor(master / length);
        const within = rows[0][0] + master - cycles * length;
        const wanted = rows.slice(1).reduce((sum, [m, f], i) => {
          const part = Math.min(1, Math.max(0, (within - rows[i][0]) / (m - rows[i][0])));
          return sum + (cycles + part) * (f - rows[i][1]);
        }, 0);
        expect(axis.profile).toBeCloseTo(wanted, 6);
        expect(axis.cam.cycle).toBe(cycles + 0);
      }
    });
  });

  test.each([
    ['one table', () => [cam('0:0 0.1:5.3 0.7:33.1')]],
    [
      'a ring of two',
      () => [cam('0:0 0.3:9.7', 1, { next: 1, previous: 1 }), cam('5:1 5.4:24.4', 1, { next: 0, previous: 0 })],
    ],
  ])('a million cycles forward and back end where they began: %s', (_, cams) => {
    // A cycle is 0.7 table units, which is 7 counts, and gains 33.1; no tenth is exact in binary.
    const { at, axis } = camRig(cams(), { ratio: ratioOf(1, 10) });
    for (let master = 0; master < 7e6; master += 5) at(master);
    expect(at(7e6)).toBe(33_100_000);
    expect(axis.profile).toBeCloseTo(33_100_000, 5);
    for (let master = 7e6; master > 0; master -= 6) at(master);
    expect([at(0), axis.profile, axis.cam.cam, axis.cam.cycle]).toEqual([0, 0, 0, 0]);
  });

  test('shows its ratio, velocity, status and row', () => {
    const { run, axis, rack } = camRig([cam('900:0 300:600 100:100 0:0')], { ratio: ratioOf(1, 2), scale: 4 });
    expect(run(30, 10).at(-1)).toBe(4 * 225);
    expect([totalRatio(axis), commandVelocity(axis), camRow(axis, rack.cams)]).toEqual([5, 25_000, 2]);
    expect(axisStatus(axis)).toBe(AXIS_STATUS.moving | AXIS_STATUS.following);
  });

  test('a new ratio on the master leaves the position alone', () => {
    const { at, axis } = camRig([cam('0:0 100:300')]);
    at(250);
    setCamRatio(axis, ratioOf(-1, 3));
    expect([at(250), at(1150)]).toEqual([750, -150]);
  });

  test.each([
    ['0:0 5:1 5:2', /row 3: .*repeats/],
    ['9:0 5:1 2:2 4:0', /row 4: .*turns back from 2 in a falling/],
    ['0:0 1:x', /row 2: the follower position/],
    ['0:0', /2 to 20000 rows, not 1/],
    [Array.from({ length: MOST_CAM_ROWS + 1 }, (_, i) => `${i}:0`).join(' '), /not 20001/],
  ])('a bad table is refused (%#)', (text, message) => expect(() => tableOf(text)).toThrow(message));

  test('an offset outside the table is refused', () => {
    expect(() => camRig([cam('10:0 50:9')], { offset: 0 })).toThrow(/outside the table's master range, 10 to 50/);
  });
});

describe('cycles and links', () => {
  const chain = () => [
    cam('0:0 100:10', 3, { next: 1, previous: 2 }),
    cam('50:7 250:107', 2, { previous: 0 }),
    cam('0:0 10:-30', 4, { next: 0 }),
  ];

  test('each cam runs its count, both ways', () => {
    const { at, axis } = camRig(chain());
    const visit = (master) => [at(master), axis.cam.cam, axis.cam.cycle];
    expect(visit(250)).toEqual([25, 0, 2]);
    expect(visit(600)).toEqual([180, 1, 1]);
    expect(visit(290)).toEqual([29, 0, 2]);
    expect(visit(-15)).toEqual([45, 2, 2]);
    expect(visit(0)).toEqual([0, 0, 0]);
  });

  test.each([250, -250])('an endless cam cut short at %i hands over at the end of that cycle', (master) => {
    const cams = [cam('0:0 100:10', ENDLESS, { next: 1 }), cam('0:0 100:500')];
    const { at } = camRig(cams);
    at(master);
    cams[0].cycles = 1;
    expect(at(master + 70)).toBe((master + 50) / 10 + 100);
  });

  test('a replaced table keeps the cycles already run', () => {
    const cams = [cam('0:0 100:10')];
    const { at } = camRig(cams);
    at(500);
    cams[0].table = tableOf('0:0 40:80');
    expect([at(500), at(600)]).toEqual([50, 250]);
  });

  test('running off brakes from the end itself, wherever the ticks fall', () => {
    forAll([integer(3, 90), fc.constantFrom(1, -1)], (step, direction) => {
      const { run, axis, said } = camRig([cam('0:0 1000:2000', direction > 0 ? 2 : 1)], {
        offset: 600,
        deceleration: 1e6,
      });
      run(600, step * direction);
      const braking = (step * 1000) ** 2 / 2e6;
      expect(axis.profile).toBeCloseTo(direction > 0 ? 2800 + braking : -1200 - braking, 6);
      expect([axis.cam.ranOff, said(), axisStatus(axis)]).toEqual([direction > 0 ? 'end' : 'start', ['cam-end'], 0]);
    });
  });

  test('prediction that overshoots an end does not run off it', () => {
    const { travel, run, axis } = camRig([cam('0:0 1000:500', 1)], {}, { delayTicks: 2 });
    for (const end of [1000, 0]) {
      travel(end, 50);
      expect([run(9).at(-1), isCamming(axis)]).toEqual([end / 2, true]);
    }
  });

  test('a jump over too many links is a fault, not a hang', () => {
    const { at, axis } = camRig([cam('0:0 0.001:0', 1, { next: 0 })]);
    at(2e9);
    expect([axis.cam.ranOff, isCamming(axis)]).toEqual(['overrun', false]);
  });

  test('a copy of the state runs on like the original', () => {
    const { at, rack } = camRig(chain());
    at(450);
    const copy = JSON.parse(JSON.stringify(rack));
    for (const master of [690, 120, -33]) expect(tickRack(copy, master)).toBe(at(master));
  });
});

describe('a straight cam acts as a gear', () => {
  const shift = { kind: 'move', to: { counts: 700 }, speed: 9000, rates: rates(2e5), superimposed: true };
  test.each([
    ['a timed move', (axis) => startMove(axis, shift)],
    ['a stop', (axis) => stopAxis(axis, 1e5)],
    ['a kill', (axis) => stopAxis(axis, Infinity)],
    ['a ramp', (axis) => startMove(axis, ramp(-1, 1, 500))],
    ['a cap', (axis) => Object.assign(axis.limiter, { mostVelocity: 8000 })],
    ['a limit switch', (axis) => Object.assign(axis.travel, { positiveAt: 2500, deceleration: 2e5 })],
    ['a drive fault', (axis) => setDriveFault(axis, true, 0, [])],
  ])('under %s', (_, act) => {
    const geared = rig();
    startMove(geared.axis, ramp(2));
    const [withCam, withGear] = [camRig([cam('0:0 64:128')]), geared].map(({ run, axis, said }) => {
      run(50, 10);
      act(axis);
      return [run(200, 10), said()];
    });
    expect(withCam).toEqual(withGear);
  });
});

describe('a quintic cam', () => {
  const derivative = (table, segment, order, t) => {
    let terms = [];
    quinticTerms(table, segment, terms);
    const width = table.masters[segment + 1] - table.masters[segment];
    for (let i = 0; i < order; i++) terms = terms.slice(1).map((term, power) => (term * (power + 1)) / width);
    return terms.reduce((sum, term, power) => sum + term * t ** power, 0);
  };

  test('from rest to rest is the 3-4-5 polynomial', () => {
    const { at, axis } = camRig([createCam(tableOf('0:0 1000:80000', { shape: 'quintic' }))]);
    for (const t of [0.1, 0.25, 0.5, 0.9]) {
      at(1000 * t);
      expect(axis.profile).toBeCloseTo(80_000 * (10 * t ** 3 - 15 * t ** 4 + 6 * t ** 5), 6);
      expect(totalRatio(axis)).toBeCloseTo(80 * 30 * t ** 2 * (1 - t) ** 2, 9);
    }
  });

  test('meets every row with continuous velocity and acceleration, the seam included', () => {
    forAll([randomRows], (rows) => {
      const table = createCamTable(columns(rows), { shape: 'quintic', periodic: true });
      const segments = rows.length - 1;
      // Least squared jerk makes the jerk continuous too, except beside a dwell.
      const orders = rows.some(([, f], i) => f === rows[i + 1]?.[1]) ? [1, 2] : [1, 2, 3];
      for (let i = 0; i < segments; i++) {
        expect(derivative(table, i, 0, 1)).toBeCloseTo(rows[i + 1][1], 4);
        for (const order of orders)
          expect(derivative(table, i, order, 1)).toBeCloseTo(derivative(table, (i + 1) % segments, order, 0), 4);
      }
    });
  });

  test('keeps a dwell and a straight stretch', () => {
    const slopes = [0.333, 0.333, null, null, null];
    const table = tableOf('0:0 300:100 500:900 600:900 800:1000', { shape: 'quintic', periodic: true }, slopes);
    for (const t of [0.2, 0.7]) {
      expect(derivative(table, 0, 0, t)).toBeCloseTo(100 * t, 10);
      expect(derivative(table, 2, 0, t)).toBe(900);
    }
    expect(derivative(table, 3, 1, 1)).toBeCloseTo(1 / 3, 10);
  });

  test('refuses two slopes for one seam', () => {
    expect(() => tableOf('0:0 9:9', { shape: 'quintic', periodic: true }, [1, 2])).toThrow(/row 2: a cycling cam/);
  });
});
