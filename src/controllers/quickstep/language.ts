import { InputError } from '../../text/input-error.js';
import type { Language } from '../machine/language.js';

export const QUICKSTEP: Language = {
  dialect: 'quickstep',
  title: 'CTC 5200',
  statementsPerTick: 1,
  commands: {},
  compile: ({ file }) => {
    throw new InputError('this language is not built yet', { file });
  },
};
