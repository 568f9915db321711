/** The commands that the model does not act on: harmless set-up is accepted, and anything else stops the load. */
import { InputError } from '../../../text/input-error.js';
import { PEAK_WORDS } from '../average-rates.js';
import { ANY_LETTERS, type Command, type Commands } from '../command.js';
import { ExecutionError, MESSAGES } from '../errors.js';
import { axisValues } from '../fields.js';

const accepted: Command = {
  support: 'accepted',
  compile: ({ assembler }, { word }) => assembler.notice(`${word} is accepted, and has no effect on the model`),
};

const refused: Command = {
  support: 'refused',
  compile(_, { word }): void {
    throw new InputError(`${word} is a 6K command that is not modelled`);
  },
};

function each(command: Command, words: string): Commands {
  return Object.fromEntries(
    words
      .trim()
      .split(/\s+/)
      .map((word) => [word, command]),
  );
}

/** Set-up that is harmless at its power-up value, which is how generated set-up files mostly give it. */
function acceptedAs(harmless: RegExp, value: string): Command {
  return {
    support: 'accepted',
    compile(compiler, statement): void {
      if (!harmless.test(statement.args))
        throw new InputError(`${statement.word} is not modelled with any value but ${value}`);
      accepted.compile(compiler, statement);
    },
  };
}

const withoutMaster = axisValues('sets-up', ({ rack }, index) => {
  if (rack.axes[index].master.signal >= 0) throw new ExecutionError(MESSAGES.conditions);
});

/** Set-up that the controller takes only from an axis with no master. */
const beforeMaster: Command = {
  prefixed: true,
  support: 'accepted',
  compile(compiler, statement): void {
    accepted.compile(compiler, statement);
    if (statement.args !== '') withoutMaster.compile(compiler, statement);
  },
};

export const UNMODELLED: Commands = {
  // Drive wiring and servo tuning: the twin's drive model stands for these.
  ...each(
    accepted,
    `DACLIM DACMIN DRFEN DRFLVL DSTALL EFAIL ENCCNT ESDB ESK SGAF SGENB SGI SGILIM SGP SGSET SGV SGVF SOFFS
     STRGTD STRGTE STRGTT STRGTV`,
  ),
  // Electrical levels: a twin's inputs and outputs are logical.
  ...each(accepted, 'ANIRNG INDEB INFEN INLVL LIMLVL LIMFNC OUTFEN OUTFNC OUTLVL'),
  // Communication, memory, the operator panel, text, and reports about the controller itself.
  ...each(
    accepted,
    `ADDR BAUD BOT DRPCHK ECHO EOL EOT ERRBAD ERRDEF ERRLVL ERROK INTHW MEMORY NTADDR NTFEN NTMASK PORT TRACE XONOFF
     DCLEAR DLED DPCUR DVAR DVARB DVARI DWRITE VARS WRVARS TASX TASXF TCMDER TDIR TINO TINOF TIO TMEM TREV TSS TSSF TSTAT
     DKEY DPASS INDUSE INDUST INTCLR TDAC TEX TGAIN TLABEL TNT TRACEP TRANS TSEG TSGSET TSTLT`,
  ),
  // Parameters of motion that is itself refused.
  ...each(
    accepted,
    `FOLRNF HOMA HOMAA HOMAD HOMADA HOMBAC HOMDF HOMEDG HOMV HOMVF HOMZ JOGA JOGAA JOGAD JOGADA JOGVH JOGVL JOYA JOYAA
     JOYAD JOYADA JOYAXH JOYAXL JOYCDB JOYCTR JOYEDB JOYVH JOYVL PA PAA PAD PADA PV
     JOYZ PAXES PRTOL PSCLA PSCLD PSCLV`,
  ),
  ...each(acceptedAs(/^[0X,._]*$/, '0'), 'CMDDIR ENCPOL ENCSND MEPOL MESND RADIAN JOG JOY INSELP VF ENC EPM DJOG STEP'),
  ...each({ ...accepted, prefixed: true }, Object.keys(PEAK_WORDS).join(' ')),
  // Programs are often carried over from the 6000 series, with its drive set-up.
  ...each(accepted, 'DACTDP DAREN DAUTOS DELVIS DMTIND DMTSTT DWAVEF EMOVDB EPMDB EPMG EPMV HOMLVL LHLVL'),
  ...each(beforeMaster, 'PULSE SFB'),
  E: acceptedAs(/^1$/, '1'),
  SYSPER: acceptedAs(/^2?$/, '2'),

  ...each(refused, 'ONUS RESET PESET PMESET INEN LIMEN OUTEN HOM GOL GOBUF PLOOP PLN POUT'),
  ...each(refused, 'DATA DATRST DATSIZ DATPTR DATTCH'),
  ...each({ ...refused, letters: ANY_LETTERS }, 'PCOMP PRUN PUCOMP SCANP'),
};
