import { SIX_K } from '../../../src/controllers/6k/language.js';
import { runProgram } from '../../support/programs.js';

export const run = (text, options = {}) => runProgram('6k', text, options);
export const compile = (text) => SIX_K.compile({ file: 'p.prg', text });
export const messagesOf = (result) => result.errors.map(({ message }) => message);

/** Axis 1 locks on to its master at once. */
export const ENGAGE = 'FOLEN1 : MC1 : GO1';

/** A master that rests for 0.1 s and then runs at a steady rate. */
export const steady = (countsPerSecond) => (seconds) => Math.max(0, seconds - 0.1) * countsPerSecond;

/** A master that goes to each position in turn. It rests at the nth, counting from 1, at n seconds. */
export const visiting =
  (...positions) =>
  (seconds) => {
    const leg = Math.min(Math.floor(seconds), positions.length - 1);
    const from = positions[leg - 1] ?? 0;
    return from + (positions[leg] - from) * Math.min(1, Math.max(0, (seconds - leg - 0.1) / 0.7));
  };

export function commandsAt(text, positions, port = 'enc2') {
  const result = run(text, { seconds: positions.length, ports: { [port]: visiting(...positions) } });
  return positions.map((_, i) => result.axis(1, i + 1)?.command);
}

/** Distances, velocities and accelerations all in counts. */
export const COUNTS = 'SCALE1 : SCLD1 : SCLV1 : SCLA1 : SCLMAS1 : COMEXC1';

/** Runs a program behind a master on encoder 2 that does 1000 counts a second from 0.1 s. */
export const behindMaster = (text, options = {}) =>
  run(`${COUNTS} : FOLMAS21 : ${text}`, { ports: { enc2: steady(1000) }, ...options });

export const printed = (result) => result.messages.map(({ message }) => message);
