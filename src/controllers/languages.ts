import { InputError, type Place } from '../text/input-error.js';
import { SIX_K } from './6k/language.js';
import { MODEL_4000 } from './4000/language.js';
import type { Language } from './machine/language.js';
import { QUICKSTEP } from './quickstep/language.js';
import { SOFTMC } from './softmc/language.js';
import { ZXF } from './zxf/language.js';

export const LANGUAGES: readonly Language[] = [SIX_K, MODEL_4000, ZXF, SOFTMC, QUICKSTEP];

export function languageFor(dialect: string, place?: Place): Language {
  const language = LANGUAGES.find((each) => each.dialect === dialect.toLowerCase());
  if (language) return language;
  throw new InputError(
    `there is no dialect "${dialect}"; there are: ${LANGUAGES.map((each) => each.dialect).join(', ')}`,
    place,
  );
}
