/** Words that are known and not modelled. */
import { InputError } from '../../../text/input-error.js';
import type { Command, Commands } from '../compiler.js';

function each(words: string, command: Command): Commands {
  return Object.fromEntries(words.split(' ').map((word) => [word, command]));
}

function accepted(words: string, subject: string): Commands {
  return each(words, {
    support: 'accepted',
    compile: (compiler, _, word) => compiler.notice(`${word} (${subject}) has no effect on the model`),
  });
}

function refused(words: string, subject: string): Commands {
  return each(words, {
    support: 'refused',
    compile: (_compiler, _args, word) => {
      throw new InputError(`${word} (${subject}) would change the motion and is not modelled`);
    },
  });
}

export const UNMODELLED: Commands = {
  ...accepted('FSJ', 'the choice of encoder connector'),
  ...accepted('SSP', 'the front panel'),
  ...accepted('INL OUTL OSA', 'electrical levels'),
  ...accepted('E F CR LF SSA SSI SSN', 'the serial line'),
  ...accepted('R RA RB RS RV IS FS SS OS DR XU XC XDIR', 'a status report'),
  ...accepted('SV SAVE', 'saving settings'),
  ...accepted('CMTR CPG CPM CIG CIM CDG CDM CVG CVM CTG CTM', 'motor and servo set-up'),
  ...accepted('GHA GHAD GHV GHF OSB OSC OSD OSG OSH', 'homing set-up'),
  ...refused('GH', 'homing'),
  ...refused('MA', 'alternating moves'),
  ...refused('DP', 'distance points on the motor'),
  ...refused('FSB FSC FSD FSM', 'another encoder mode'),
  ...refused('SL SLD LAD', 'software limits and limit braking'),
  ...refused('SSG SSJ XP XQ XRP XFK U Y', 'other ways to start, hold or end a sequence'),
  ...refused('DRD VRD FRD LRD TRD VARD XRD RSIN', 'data from thumbwheels or the terminal'),
};
