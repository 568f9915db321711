/**
 * AA, ADA, LHADA and LSADA give a ramp's average rate. Below the peak rate they make an S-curve, which is not modelled.
 * Set-up files mostly repeat the peak rate in them, which leaves the ramp straight.
 */
import { InputError } from '../../text/input-error.js';
import type { Statement } from './command.js';
import type { Compiler } from './compiler.js';
import { fieldsOf } from './fields.js';

/** The word for each average's peak. */
export const PEAK_WORDS: Readonly<Record<string, string>> = { AA: 'A', ADA: 'AD', LHADA: 'LHAD', LSADA: 'LSAD' };
const PEAKS = Object.values(PEAK_WORDS);

export function noteRates({ peakRates, averageRates, assembler: { line } }: Compiler, statement: Statement): void {
  const { word } = statement;
  if (statement.args === '' || !(PEAK_WORDS[word] || PEAKS.includes(word))) return;
  for (const [index, field] of fieldsOf(statement)) {
    const [key, value] = [`${index}${word}`, Number(field)];
    if (!PEAK_WORDS[word]) peakRates.set(key, (peakRates.get(key) ?? value) === value ? value : Number.NaN);
    else if (value !== 0 && field !== 'X') averageRates.push({ word, index, value, line });
  }
}

/** Once the whole text is read: an average that is not 0 must be the only peak rate that its axis is ever given. */
export function expectStraightRamps({ peakRates, averageRates, assembler }: Compiler): void {
  let refusedLine = -1;
  for (const { word, index, value, line } of averageRates) {
    // Deceleration is the same as acceleration until it is given.
    const peak = word === 'ADA' && !peakRates.has(`${index}AD`) ? 'A' : PEAK_WORDS[word];
    if (peakRates.get(`${index}${peak}`) === value || line === refusedLine) continue;
    refusedLine = line;
    assembler.statement(line, () => {
      throw new InputError(
        `S-curves are not modelled, so ${word} must be 0, or the one ${peak} that the axis is given`,
      );
    });
  }
}
