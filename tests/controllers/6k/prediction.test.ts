/** Prediction runs a count or so ahead of a master that does not make whole counts in a tick, and far ahead of a jump. */
import { describe, expect, it } from 'vitest';
import { behindMaster, COUNTS, commandsAt, ENGAGE, run, steady } from './run.js';

describe('a master that stops one count short and backs out', () => {
  it.each([
    ['a preset move', 'FOLEN1 : FOLMD2500 : D2000 : GO1', [2499, 1250, -5], [2000, 1000, 0]],
    ['an advance', 'FOLEN1 : FOLMD2500 : FGADV2000', [2499, 1250, -5], [2000, 1000, 0]],
    ['a ramp', `FOLMD2000 : ${ENGAGE}`, [1999, 1000, 0], [999, 250, 0]],
    ['a ramp run backwards', `FOLMD2000 : ${ENGAGE}`, [-1999, -1000, 0], [-999, -250, 0]],
    ['a GOWHEN', `GOWHEN(PMAS>=2000) : ${ENGAGE}`, [1999, 0, 3000], [0, 0, 1000]],
    ['a filtered GOWHEN', `FFILT1 : GOWHEN(PMAS>=2000) : ${ENGAGE}`, [1999, 0, 3000], [0, 0, 1000]],
  ])('does not get to the end of %s', (_, text, positions, commands) =>
    expect(commandsAt(`${COUNTS} : FOLMAS21 : ${text}`, positions)).toEqual(commands),
  );
});

it.each([
  ['a preset move', 'D1000', 500],
  ['a ramp', 'MC1', 250],
])('a VARI that jumps half way through %s leaves it half way', (_, mode, command) =>
  expect(run(`COMEXC1 : FOLMAS18 : FOLEN1 : FOLMD2000 : ${mode} : GO1 : T.1 : VARI1=1000`).axis(1)?.command).toBe(
    command,
  ),
);

describe.each([3333, 5100, 9871])('a loop that ends on the rollover, at %d counts a second', (speed) => {
  const tenCycles = (text) =>
    behindMaster(`FMCLEN2000 : FOLEN1 : L10 : ${text} : LN`, { seconds: 6.5, ports: { enc2: steady(speed) } });

  it('ramps up and down once in each cycle', () => {
    const ramp = (at) => `GOWHEN(PMAS>=${at}) : GO1 : WAIT(AS.26=b0) : WAIT(FS.3=b0)`;
    const result = tenCycles(`MC1 : FOLRN2 : FOLMD200 : ${ramp(500)} : FOLRN0 : FOLMD100 : ${ramp(1900)}`);
    // Each cycle is 200 up, 1200 at twice the master, and 100 down.
    expect([result.axis(1)?.command, result.events]).toEqual([10 * (200 + 2400 + 100), []]);
  });

  it('stops on the rollover itself', () => {
    const change = (at) => `GOWHEN(PMAS>=${at}) : GO1 : WAIT(AS.26=b0)`;
    const result = tenCycles(`MC1 : FOLRN2 : ${change(500)} : FOLRN0 : ${change(2000)}`);
    expect([result.axis(1)?.command, result.events]).toEqual([10 * 2 * 1500, []]);
  });

  it('starts no preset move late', () => {
    const result = tenCycles('COMEXC0 : FOLMD1000 : D800 : GOWHEN(PMAS>=1000) : GO1');
    expect([result.axis(1)?.command, result.events]).toEqual([8000, []]);
  });
});

it.each([
  ['MC1 : GO1', 'FOLRN2 : GO1'],
  ['MC1 : GO1', 'FGADV10'],
  ['D500 : GO1', 'GO1'],
  ['D500 : GO1', 'FOLEN0'],
  ['FGADV500', 'FGADV500'],
])('after %s and a wait for its last master count, %s is in order at any speed', (first, second) => {
  const text = `FOLEN1 : FOLMD100 : FOLRN9 : ${first} : WAIT(PMAS>=100) : ${second}`;
  for (let speed = 1010; speed < 2000; speed += 53)
    expect(behindMaster(text, { seconds: 0.22, ports: { enc2: steady(speed) } }).errors).toEqual([]);
});
