/** A twin around a user's own program. */
import { readFileSync } from 'node:fs';
import { basename, isAbsolute, posix } from 'node:path';
import { InputError } from '../text/input-error.js';
import { loadTarget } from '../twin/load/load-target.js';
import type { Draft, Files } from './folder.js';
import { type Survey, surveyProgram } from './survey.js';
import { scenarioText, twinText } from './twin-text.js';

const SCENARIO = 'scenarios/first-run.yaml';

export function draftFromProgram(file: string, dialect: string, name: string): Draft & { survey: Survey } {
  const { definition } = loadTarget(file, { dialect });
  const { program } = definition;
  if (program.text.trim() === '') throw new InputError('the program is empty', { file });
  const survey = surveyProgram(definition);
  // In a twin file, $ starts a formula and \ parts folders.
  const copy = basename(file).replace(/[$\\]/g, '_');
  const files: Files = new Map([
    ['twin.yaml', twinText(survey, name, { dialect: program.dialect, file: copy })],
    [SCENARIO, scenarioText(survey)],
  ]);
  files.set(copy, readFileSync(file));
  const taken = new Set<string>();
  for (const [named, text] of Object.entries(program.files)) {
    const path = posix.normalize(named.replaceAll('\\', '/'));
    // A program may spell one file in several letter cases.
    if (isAbsolute(path) || taken.has(path.toLowerCase())) continue;
    if (path.startsWith('../') || files.has(path))
      throw new InputError(`it reads ${named}, which has no place in the twin's folder; move or rename that`, { file });
    taken.add(path.toLowerCase());
    files.set(path, text);
  }
  return { files, scenario: SCENARIO, survey };
}
