import { expect, it } from 'vitest';
import { run, STEPS, steady } from './run.js';

it('keeps a continuous shift begun at ratio 0 through a slew by ACCEL', () => {
  const text = `${STEPS} : FOL MASTER ENC2 : VEL 2000 : ACCEL 100000 : FOL RATIO 0:1 : FOL ENABLE YES : MOVE SLEWCW
    FOL SHIFT CW : FOL RATIO 1:1 : MOVE SLEWCW : WAIT FOR 1 SECONDS : FOL SHIFT STOP : WAIT FOR 9 SECONDS`;
  const result = run(text, steady(5000, 2));
  const speedFrom = (time) => (result.axis(1, time + 0.5).command - result.axis(1, time).command) * 2;
  expect([speedFrom(0.4), speedFrom(1.5), result.errors]).toEqual([7000, 5000, []]);
});
