import { ZXF } from '../../../src/controllers/zxf/language.js';
import { runProgram } from '../../support/programs.js';

export const compile = (text) => ZXF.compile({ file: 'p.zxf', text });
export const messagesOf = (list) => list.map(({ message }) => message);

/** Runs against a primary that goes at `speed` counts a second from time 0, or along `path`. */
export function run(text, { speed = 0, path = (seconds) => seconds * speed, ...options }: any = {}) {
  const result = runProgram('zxf', text, { ports: { enc1: path }, ...options });
  return {
    ...result,
    command: (seconds?) => result.axis(1, seconds)?.command as number,
    /** The command when a steady primary is at `counts`. */
    commandAt: (counts) => result.axis(1, counts / speed)?.command as number,
    commands: result.ticks.map(({ axes }) => axes[0].command),
  };
}
