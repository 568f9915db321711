import { MODEL_4000 } from '../../../src/controllers/4000/language.js';
import { runProgram } from '../../support/programs.js';

export const run = (text, options = {}) => runProgram('4000', text, options);
export const compile = (text) => MODEL_4000.compile({ file: 'p.4000', text });
export const messagesOf = (result) => result.errors.map(({ message }) => message);

/** Everything in steps. */
export const STEPS = 'UNIT POS 1 1 1 1 : UNIT VEL 1 1 1 1 : UNIT ACCEL 1 1 1 1 : UNIT MASTER 1 1 1 1';
/** Axis 1 watches encoder 2. */
export const WATCH = `${STEPS} : VEL 10000 10000 : ACCEL 100000 100000 : FOL MASTER ENC2 : FOL MDIST 0`;
/** Axis 1 is locked to it, step for step. */
export const LOCK = `${WATCH} : FOL RATIO 1 : FOL ENABLE YES : MOVE SLEWCW`;

/** Options for a master on encoder 2 that runs at a steady rate from time 0. */
export const steady = (stepsPerSecond, seconds = 1, more = {}) => ({
  seconds,
  ports: { enc2: (time) => time * stepsPerSecond },
  ...more,
});

/** Options for a master that goes to each position in turn. It rests at the nth, counting from 1, at n seconds. */
export const visiting = (...positions) => ({
  seconds: positions.length,
  ports: {
    enc2(seconds) {
      const leg = Math.min(Math.floor(seconds), positions.length - 1);
      const from = positions[leg - 1] ?? 0;
      return from + (positions[leg] - from) * Math.min(1, Math.max(0, (seconds - leg - 0.1) / 0.7));
    },
  },
});

export function commandsAt(text, ...positions) {
  const result = run(text, visiting(...positions));
  return positions.map((_, i) => result.axis(1, i + 1).command);
}

/** The times at which an output changed. */
export function switchTimes({ ticks }, output) {
  const level = (tick) => (tick ? (tick.outputs >>> (output - 1)) & 1 : 0);
  return ticks.filter((tick, i) => level(tick) !== level(ticks[i - 1])).map(({ time }) => time);
}
