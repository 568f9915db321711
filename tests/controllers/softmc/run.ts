import { SOFTMC } from '../../../src/controllers/softmc/language.js';
import { runProgram } from '../../support/programs.js';

export const run = (text, options = {}) => runProgram('softmc', text, options);
export const compile = (text, files = {}) => SOFTMC.compile({ file: 'p.prg', text, readFile: (name) => files[name] });
export const messagesOf = (result) => result.errors.map(({ message }) => message);
export const printed = (result) => result.messages.map(({ message }) => message);
export const commandAt = (result, axis, ...times) =>
  times.map((time) => Math.round(result.axis(axis, time).command * 1e6) / 1e6 + 0);

/** Over the tick that ends at `time`. */
export const speedAt = (result, axis, time) =>
  Math.round((result.axis(axis, time).command - result.axis(axis, time - 0.002).command) * 500e3) / 1e3 + 0;

/** Waits for a time on the clock, whatever the statements before it took. */
export const until = (seconds) => `Sleep ${seconds * 1000} - Sys.Clock`;

/** Declares a cam and fills it with `[master, follower]` rows. */
export const table = (name, rows) =>
  [
    `Common Shared ${name} As Cam`,
    `CreateCamData ${rows.length} ${name}`,
    ...rows.map(([m, f], i) => `${name}.MasterData[${i + 1}] = ${m} : ${name}.SlaveData[${i + 1}] = ${f}`),
  ].join('\n');

/** A master that reaches the nth of these positions before n seconds, and rests there at that time. */
export const legs =
  (...stops) =>
  (seconds) => {
    const leg = Math.min(Math.floor(seconds), stops.length - 1);
    const from = stops[leg - 1] ?? 0;
    return from + (stops[leg] - from) * Math.min(1, Math.max(0, (seconds - leg - 0.1) / 0.5));
  };

/** Runs with encoder 1 going through `stops`. `rests` is axis 1's command at each. */
export function follow(text, stops, options = {}) {
  const result = run(text, { seconds: stops.length, ports: { enc1: legs(...stops) }, ...options });
  return { ...result, rests: commandAt(result, 1, ...stops.map((_, i) => i + 1)) };
}
