/** Commands that have no effect on the model, and those that would change motion and are not modelled. */
import { InputError } from '../../../text/input-error.js';
import type { Command, Commands } from '../compiler.js';

function accepted(names: string, reason: string): [string, Command][] {
  return names.split(' ').map((name) => [
    name,
    {
      support: 'accepted',
      compile(compiler, scanner) {
        scanner.skipStatement();
        compiler.accept(name, reason);
      },
    },
  ]);
}

function refused(names: string, reason: string): [string, Command][] {
  return names.split(' ').map((name) => [
    name,
    {
      support: 'refused',
      compile() {
        throw new InputError(`${name} is not modelled: ${reason}`);
      },
    },
  ]);
}

export const UNMODELLED: Commands = Object.fromEntries([
  ...accepted('Record RecordOn RecordOff RecordClose', 'every tick is recorded anyway'),
  ...accepted('AxisList CamList EventList TaskList VarList ErrorHistory', 'there is no terminal to list on'),
  ...accepted('ErrorHistoryClear Logger', 'errors are listed with the results'),
  ...accepted('WDCycle WDDelete', 'there is no watchdog'),
  ...refused('Circle MoveS JumpTo Path', 'there are no groups of axes'),
  ...refused('Load Unload StartTask KillTask IdleTask Import', 'a twin runs one task, from one file'),
  ...refused('CreatePlsData', 'there are no programmable limit switches; use OnEvent'),
  ...refused('Torque Home', 'the axes take position commands only'),
  ...refused('WriteIdnValue WriteIdnString', "the drive is the twin's"),
  ...refused('Open Close Input', 'there are no files or serial ports'),
  ...refused('Type', 'there are no structures'),
]);
