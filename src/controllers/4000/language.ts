import { InputError } from '../../text/input-error.js';
import type { Language } from '../machine/language.js';

export const MODEL_4000: Language = {
  dialect: '4000',
  title: 'Compumotor Model 4000',
  statementsPerTick: 1,
  commands: {},
  compile: ({ file }) => {
    throw new InputError('this language is not built yet', { file });
  },
};
