/** The statements that the model does not act on: harmless set-up is accepted, and anything else stops the load. */
import { InputError } from '../../../text/input-error.js';
import type { Command, Commands } from '../compiler.js';

const accepted: Command = {
  support: 'accepted',
  compile(compiler, scanner): void {
    scanner.match(/^.*/);
    compiler.notice(`${scanner.name} is accepted, and has no effect on the model`);
  },
};

const refused: Command = {
  support: 'refused',
  compile(_, { name }): never {
    throw new InputError(`${name} is a Model 4000 statement that is not modelled`);
  },
};

const each = (command: Command, names: string): Commands =>
  Object.fromEntries(names.split(/,\s*/).map((name) => [name, command]));

export const UNMODELLED: Commands = {
  // Resolutions, communication and the display. The model counts steps, whatever their size.
  ...each(accepted, 'MRES, ERES, DEFINE GPIB, DISPLAY, OUT SPOL'),
  // A parameter of motion that is itself refused.
  ...each(accepted, 'UNIT PATH POS'),
  ...each(refused, 'FOL CAM, TASK, DEFINE ON RET, ENABLE REGSRV, ENABLE TRIG REV'),
  ...each(
    refused,
    `PATH COMPILE, PATH C_RES, PATH DEF, PATH END, PATH EXECUTE, PATH LINE, PATH OCCW, PATH OCW, PATH ONLY, PATH POB,
     PATH P_RATIO, PATH RAD_TOL, PATH RCCW, PATH RCW, PATH UNCOMP, PATH XY`,
  ),
};
