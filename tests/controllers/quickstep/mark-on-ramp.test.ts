import { expect, it } from 'vitest';
import { profile, run, steps } from './run.js';

// At 50.1 ms of 1,000,000 counts/s² the axis is at 1255, and needs as far again to stop.
it.each([
  [10, 2510, 1],
  [1300, 2555, 0],
])('brakes from the speed at a mark on the first ramp, with an offset of %i', (offset, end, notes) => {
  const text = steps(`${profile(1, 100_000, 1e6)}store ${offset} to reg_16003\nstore 0 to reg_16004\nturn servo_1 cw`);
  const result = run(text, { seconds: 0.2, pulses: [['reg1', 0.0501]] });
  expect(result.axis(1).command).toBe(end);
  expect(result.events.filter(({ type }) => type === 'registration-overshoot')).toHaveLength(notes);
});
