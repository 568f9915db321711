import { describe, expect, it } from 'vitest';
import { path } from '../../support/programs.js';
import { messagesOf, run } from './run.js';

describe('velocity following', () => {
  it('moves FOR × FOL / 100 steps for each count', () => {
    expect(run('FSI1 FSA1 MC FOR6.25 FOL100 G', { speed: 4000 }).command()).toBe(25000);
    expect(run('FSI1 FSA1 MC FOR6.25 FOL50 H- G', { speed: 4000 }).command()).toBe(-12500);
  });

  it.each([4000, 2000])('ramps in time, and so falls v² / 2A behind a primary at %i counts/s', (speed) => {
    const result = run('FSI1 MC FOR6.25 TF1 A2 G', { speed });
    const velocity = speed * 6.25;
    expect(result.command(0.2)).toBe(1000);
    expect(Math.abs(result.command() - (velocity - velocity ** 2 / 100000))).toBeLessThanOrEqual(1);
  });

  it('follows the count exactly once it is at the ratio', () => {
    const result = run('FSI1 MC FOR6.25 A10 G', { path: path([0, 0], [0.5, 2000], [0.6, 6000]) });
    expect(result.command(1) - result.command(0.5)).toBe(25000);
  });

  it('counts an overshoot twice without direction tracking, and undoes it with', () => {
    const overshoot = path([0, 0], [0.4, 1100], [0.6, 1000]);
    expect(run('FSI1 FSA1 MC FOR2 G', { path: overshoot }).command()).toBe(2400);
    expect(run('FSI1 FSA1 FSP1 MC FOR2 G', { path: overshoot }).command()).toBe(2000);
    expect(run('FSI1 FSA1 FSP1 FSN1 MC FOR2 H G', { path: overshoot }).command()).toBe(-2000);
  });

  it.each([20000, 33333])('ends a preset move on its distance at %i counts/s', (speed) => {
    const result = run('FSI1 FOR6.25 A500 AD500 D125000 G VAR1=POS', { speed, seconds: 1.2 });
    expect([Math.max(...result.commands), result.variables.VAR1]).toEqual([125000, 125000]);
  });

  it('brakes at AD', () => {
    // 25000 steps/s at 2 rev/s² takes 0.5 s over 6250 steps, so braking runs from 1 s to 1.5 s.
    const result = run('FSI1 FOR6.25 TF1 A99999 AD2 D31250 G', { speed: 4000, seconds: 1.6 });
    expect(Math.abs(result.command(1.25) - (31250 - 1562.5))).toBeLessThanOrEqual(1);
  });

  it('refuses a preset move with direction tracking', () => {
    const result = run('FSI1 FSP1 D100 G', { speed: 4000 });
    expect([result.command(), messagesOf(result.errors)]).toEqual([0, [expect.stringContaining('FSP0')]]);
  });

  it('takes the primary speed over TF', () => {
    // One count every four ticks is 125 counts/s over 8 ms, which is 15.6 steps of braking at 500 steps/s².
    const result = run('FSI1 FSA1 MC TF8 CMR500 AD1 G T.502 VAR1=POS S VAR1=POS-VAR1', { speed: 125 });
    expect(result.variables.VAR1).toBe(16);
  });

  it('keeps a new FOL for the next G outside profiling mode', () => {
    const result = run('FSI1 FSA1 MC G T.2 FOL200 T.3 G', { speed: 1000 });
    expect([result.command(0.5), result.command(1)]).toEqual([500, 1500]);
  });
});

describe('following acceleration', () => {
  it.each([
    ['FAC1 FEN10 FOR1', 1000, 500],
    ['FAC.2 FEN4 FOR1', 2000, 1000],
    ['FAC1.6 FEN32 FOR6.25', 2000, 6250],
    ['FAC.4 FEN8 TF1 FOR6.25', 2000, 6250],
    ['FAC3.2 FEN64 TF8 FOR6.25', 2000, 6250],
    ['FAC.4 FEN64 FOR3.125', 16000, 25000],
  ])('%s reaches line speed in %i counts and %i steps', (settings, counts, steps) => {
    for (const speed of [counts * 2, counts * 5]) {
      const result = run(`${settings} FSI1 FSF1 MC G`, { speed });
      expect([result.commandAt(counts), result.commandAt(2 * counts)]).toEqual([steps, 3 * steps]);
    }
  });

  it('starts from the count at the trigger, between ticks', () => {
    const result = run('FSI1 FSF1 FAC1 FEN10 MC TR1 G', { speed: 10000, pulses: [['in1', 0.1007]] });
    expect(result.command()).toBe(10000 - 1007 - 500);
  });

  const FILLER = 'FSI1 FSF1 FOR3.125 FEN64 FAC.4 AD32 D550000';

  it('goes out 22 in with a filler, and is back within 20 in more of conveyor', () => {
    const result = run(`${FILLER} G VAR1=FEP H FOL125.8 G VAR2=FEP-VAR1`, { speed: 64000, seconds: 5.6 });
    expect([result.commandAt(16000), result.commandAt(160000), result.commandAt(192000)]).toEqual([
      25000, 475000, 550000,
    ]);
    expect(result.command()).toBe(0);
    // 176000 / 1.258 counts, half a ramp of 20128, and half of 0.3145 s of braking.
    expect(Math.abs(result.variables.VAR2 - 160033)).toBeLessThanOrEqual(128);
  });

  it('stops along the slope with FOL0, over 20128 counts from 125.8%', () => {
    const text = 'FSI1 FSF1 FOR3.125 FEN64 FAC.4 MC MPP FOL125.8 G FP139872 FOL0 FP20128 VAR1=POS S';
    expect(run(text, { speed: 64000, seconds: 2.6 }).variables.VAR1).toBe(Math.round(139872 * 3.125 * 1.258));
  });
});

describe('profiles', () => {
  const SLOPE = 'FSI1 FSF1 FEN4 FAC.1 MPP';

  it('advances 16000 steps in 20000 counts', () => {
    const text = `${SLOPE} D56000 G FPA12000 FOL200 FPA28000 FOL100 FPA40000 FOL0 NG VAR1=POS`;
    const result = run(text, { speed: 20000, seconds: 2.4 });
    expect([4000, 12000, 16000, 28000, 32000, 40000].map(result.commandAt)).toEqual([
      2000, 10000, 16000, 40000, 46000, 54000,
    ]);
    expect(result.variables.VAR1).toBe(56000);
  });

  it('repeats the advance and its return every 80000 counts', () => {
    const text = `FSI1 FSF1 FEN4 FAC.1 A500 D56000 L FPA(VAR1) MPP FOL100 H+ G
      FPA(VAR1+12000) FOL200 FPA(VAR1+28000) FOL100 NG FOL200 H- G VAR1=VAR1+80000 N`;
    const result = run(text, { speed: 50000, seconds: 4.8 });
    for (const start of [0, 80000, 160000])
      expect([32000, 80000].map((counts) => result.commandAt(start + counts))).toEqual([46000, 0]);
  });

  it('recedes 37500 steps in 14000 counts', () => {
    const result = run(`${SLOPE} FOR6.25 MC G FP8000 FOL50 FP12000 FOL100`, { speed: 20000, seconds: 1.2 });
    expect(14000 * 6.25 - (result.commandAt(22000) - result.commandAt(8000))).toBe(37500);
  });

  it('waits for negative counts from an encoder that counts down', () => {
    const result = run(`${SLOPE} MC G FP-8000 FOL200 FPA-12000 FOL100 VAR1=FEP`, { speed: -20000 });
    expect([result.command(), result.variables.VAR1]).toEqual([18000 + 4000, -12000]);
  });

  it('goes on with a preset move after a rest at 0%', () => {
    const result = run(`${SLOPE} D9000 G FP4000 FOL0 FP6000 FOL100 NG VAR1=POS`, { speed: 20000 });
    expect([result.commandAt(9000), result.variables.VAR1]).toEqual([4000, 9000]);
  });

  const step = (percent, counts) => `FOL${percent} VAR1=VAR1+${counts} FPA(VAR1)`;
  const CAM = `${SLOPE} FOR6.25 MC SSH1 XD7 L FOL0 G ${step(0, 4000)} ${step(50, 12000)} ${step(100, 12000)}
    ${step(150, 10000)} ${step(100, 12000)} ${step(50, 12000)} ${step(0, 2000)} STOP H N XT XR7`;

  it('passes through each point of the stepped cam', () => {
    const result = run(CAM, { speed: 50000, seconds: 1.4 });
    expect([4000, 16000, 28000, 38000, 50000, 62000, 68000].map(result.commandAt)).toEqual(
      [0, 5500, 17000, 31500, 44000, 50500, 51000].map((counts) => counts * 6.25),
    );
  });

  it('repeats the cam out and back with no drift', () => {
    const result = run(CAM, { path: path([0, 0], [7.77, 20 * 64000 + 1000]), seconds: 8 });
    expect([Math.max(...result.commands), Math.min(...result.commands), result.command()]).toEqual([318750, 0, 0]);
  });
});
