import { InputError } from '../../text/input-error.js';
import type { Language } from '../machine/language.js';

export const ZXF: Language = {
  dialect: 'zxf',
  title: 'Compumotor ZXF',
  statementsPerTick: 1,
  commands: {},
  compile: ({ file }) => {
    throw new InputError('this language is not built yet', { file });
  },
};
