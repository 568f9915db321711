import { describe, expect, it } from 'vitest';
import { commandAt, messagesOf, printed, run, speedAt, table, until } from './run.js';

const RATES = 'A1.Acc = 10000 : A1.Dec = 5000 : A1.DMax = 20000 : A1.MasterSource = A1.PExt';
const HALF = `${table('Half', [
  [0, 0],
  [1000, 500],
])}\nHalf.Cycle = -1 : A1.FirstCam = Half`;
const GEARED = `${RATES}\nA1.GearRatio = 0.5 : A1.Slave = Gear`;
const CAMMED = `${HALF}\n${RATES}\nA1.Slave = Cam`;

/** The follower runs at 5000 counts a second, and gets these statements at 0.1 s, when it is at 490. */
const after = (setUp, text) =>
  run(`${setUp}\n${until(0.1)}\n${text}`, { seconds: 0.6, ports: { enc1: (seconds) => 10_000 * seconds } });

describe('a follower that lets go with its drive off', () => {
  it.each([
    [GEARED, 'A1.Slave = Off'],
    [GEARED, 'A1.Slave = Off : Sleep 50'],
    [GEARED, 'Sleep 50 : Stop A1'],
    [CAMMED, 'A1.Slave = Off'],
    [CAMMED, 'Half.Cycle = 1 : Sleep 50'],
  ])('stays where it is when enabled (%#)', (setUp, text) => {
    const result = after(setUp, `A1.En = Off : ${text} : A1.En = On : Print A1.IsMoving`);
    expect(commandAt(result, 1, 0.6)).toEqual([490]);
    expect([printed(result), messagesOf(result)]).toEqual([['0'], []]);
  });
});

it('brakes at DMax for a Stop while a cam dies away under a jog', () => {
  const result = after(CAMMED, 'Jog A1 0 : Sleep 200 : Stop A1');
  // 200 ms at Dec leave 4000 counts a second after 900 counts, and DMax takes 400 more.
  expect(commandAt(result, 1, 0.3, 0.6)).toEqual([1390, 1790]);
  expect(speedAt(result, 1, 0.502)).toBe(0);
});
