/** Designed moves, run by the controller that the equations come from. */
import { expect, test } from 'vitest';
import { advanceMove, camSegment, rampParameters, recedeMove, returnMove } from '../../src/motion/design/index.js';
import { runProgram } from '../support/programs.js';

const scale = 2.5;
const { stepCounts, ratioStep, countsPerRatio } = rampParameters({
  masterSpeed: 10000,
  masterCounts: 2500,
  sampleSeconds: 0.001,
});
const percent = (ratio) => (100 * ratio).toFixed(4);

/** The follower's position as a function of the master's, which moves 5,000 counts a second. */
function run(statements, masterCounts) {
  const text = `FOR${scale} TF1 FEN${stepCounts} FAC${percent(ratioStep)} FSF1 FSI1 MC FOL0 MPP G ${statements}`;
  const { axis, errors } = runProgram('zxf', text.replaceAll(' ', '\n'), {
    ports: { enc1: (seconds) => 5000 * seconds },
    seconds: masterCounts / 5000,
  });
  expect(errors).toEqual([]);
  return (master) => axis(1, master / 5000).command;
}

/** A breakpoint is a whole master count, which can cost half a count at the change of ratio. */
const expectNear = (actual, expected) => expect(Math.abs(actual - expected)).toBeLessThanOrEqual(2);

test('a return covers its distance and is at rest within its master travel', () => {
  const { ratio, breakpointCounts } = returnMove({ masterCounts: 15000, followerCounts: 41000, countsPerRatio, scale });
  const at = run(`FPA1000 FOL${percent(ratio)} FPA${1000 + Math.round(breakpointCounts)} FOL0`, 18000);
  expect(at(15500)).toBeLessThan(40900);
  expectNear(at(16000), 41000);
  expectNear(at(18000), 41000);
});

test.each([
  ['an advance', advanceMove, 1],
  ['a recede', recedeMove, -1],
])('%s moves the follower by its distance against the master', (_, design, sign) => {
  const { ratio, breakpointCounts } = design({ masterCounts: 9000, followerCounts: 11111, countsPerRatio, scale });
  const at = run(`FPA1000 FOL100 FPA5000 FOL${percent(ratio)} FPA${5000 + Math.round(breakpointCounts)} FOL100`, 16000);
  expectNear(at(14000) - at(5000), scale * 9000 + sign * 11111);
  expectNear(at(16000) - at(14000), scale * 2000);
});

test('a cam passes through each point of its table', () => {
  const points = [
    [1000, 0],
    [6000, 7000],
    [13000, 31000],
    [18000, 42000],
    [24000, 45000],
  ];
  let fromRatio = 0;
  const statements = points.slice(1).map(([master, follower], i) => {
    const [masterCounts, followerCounts] = [master - points[i][0], follower - points[i][1]];
    fromRatio = camSegment({ fromRatio, masterCounts, followerCounts, countsPerRatio, scale }).ratio;
    return `FPA${points[i][0]} FOL${percent(fromRatio)}`;
  });
  const at = run(statements.join(' '), 24000);
  for (const [master, follower] of points) expectNear(at(master), follower);
});
