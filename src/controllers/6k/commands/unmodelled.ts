/** The commands that the model does not act on: harmless set-up is accepted, and anything else stops the load. */
import { InputError } from '../../../text/input-error.js';
import { ANY_LETTERS, type Command, type Commands } from '../command.js';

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

export const UNMODELLED: Commands = {
  // Drive wiring and servo tuning: the twin's drive model stands for these.
  ...each(
    accepted,
    `DACLIM DRFEN DRFLVL DSTALL EFAIL ENCCNT ESDB ESK ESTALL KDRIVE PULSE SFB SGAF SGENB SGI SGILIM SGP SGSET SGV SGVF
     SMPER SOFFS STRGTD STRGTE STRGTT STRGTV`,
  ),
  // Electrical levels: a twin's inputs and outputs are logical.
  ...each(accepted, 'INDEB INLVL LIMLVL LIMFNC OUTFNC OUTLVL'),
  ...each(
    accepted,
    'ADDR BAUD BOT DRPCHK ECHO EOL EOT ERRBAD ERRDEF ERRLVL ERROK MEMORY NTADDR NTMASK PORT TRACE XONOFF',
  ),
  // Parameters of motion that is itself refused.
  ...each(
    accepted,
    `HOMA HOMAA HOMAD HOMADA HOMBAC HOMDF HOMEDG HOMV HOMVF HOMZ JOGA JOGAA JOGAD JOGADA JOGVH JOGVL JOYA JOYAD JOYVH
     JOYVL LSAD PA PAD PV COMEXR`,
  ),

  ...each(refused, 'ANIMAS FGADV FMAXA FMAXV FOLK FOLRNF FSHFC FSHFD INVARI RE REG REGLOD REGSMP TRGLOT'),
  ...each(refused, 'C PS ERROR ONCOND ONIN ONUS ONVARA ONVARB LS LSNEG LSPOS LX RESET ERASE SYSPER VARCLR'),
  ...each(refused, 'AA ADA LHADA LSADA CMDDIR ENCPOL ENCSND MEPOL MESND PESET PMESET INEN OUTEN OUTALL RADIAN VF'),
  ...each(refused, 'HOM JOG JOY GOL GOBUF PLOOP PLN POUT DATA DATRST DATSIZ DATPTR DATTCH VARS'),
  ...each(
    refused,
    'TAS TASF TER TERF TFB TFS TFSF TIN TLIM TNMCY TOUT TPC TPCMS TPE TPER TPMAS TPSHF TPSLV TSS TTIM TVEL TVELA TVMAS',
  ),
  ...each({ ...refused, letters: ANY_LETTERS }, 'ERRORP ONP PCOMP PRUN PUCOMP SCANP'),
};
