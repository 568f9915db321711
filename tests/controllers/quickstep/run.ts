import { QUICKSTEP } from '../../../src/controllers/quickstep/language.js';
import { runProgram } from '../../support/programs.js';

export const run = (text, options = {}) => runProgram('quickstep', text, options);
export const compile = (text) => QUICKSTEP.compile({ file: 'p.qs', text });
export const messagesOf = (result) => result.errors.map(({ message }) => message);

/** Numbers the steps, and names them S1, S2 and so on. */
export const steps = (...bodies) => bodies.map((body, i) => `[${i + 1}] S${i + 1}\n${body}`).join('\n');
export const profile = (axis, speed, rate, more = '') =>
  `profile servo_${axis} servo at position maxspeed=${speed} accel=${rate} ${more}\n`;

/** A register's value at each of these times, read by instructions sent from outside. */
export function readings(text, register, times, { events = [], ...options }: any = {}) {
  const reads = times.map((time, i) => ({ at: `${time}s`, send: `store reg_${register} to reg_${900 + i}` }));
  const { variables } = run(text, { seconds: times.at(-1) + 0.01, ...options, events: [...events, ...reads] });
  return times.map((_, i) => variables[`reg_${900 + i}`] ?? 0);
}

/** Twin keys for a motor on axis 1, which P=10 I=150 D=255 holds well. */
export const motor = (more = {}) => ({
  axes: {
    feed: {
      number: 1,
      countsPerUnit: 1,
      drive: {
        type: 'motor',
        countsPerTurn: 4000,
        inertia: 0.001,
        maxTorque: 3,
        filter: { type: 'pid', p: 1, i: 0, d: 50 },
        ...more,
      },
    },
  },
});
export const GAINS = 'P=10 I=150 D=255';

/** Twin keys for switches along axis 1, each `[input, from, to]` in counts. */
export const switches = (...list) => ({
  axes: { feed: { number: 1, countsPerUnit: 1 } },
  plant: list.map(([input, at, until]) => ({ type: 'edge-sensor', name: input, watches: 'feed', at, until, input })),
});
