import { InputError } from '../../text/input-error.js';
import type { Language } from '../machine/language.js';

export const SOFTMC: Language = {
  dialect: 'softmc',
  title: 'Servotronix softMC',
  statementsPerTick: 1,
  commands: {},
  compile: ({ file }) => {
    throw new InputError('this language is not built yet', { file });
  },
};
