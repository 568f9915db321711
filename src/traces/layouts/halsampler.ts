import { InputError } from '../../text/input-error.js';
import { isNumeric } from '../numbers.js';
import { quote, Tally } from '../recording.js';
import { filledWidth, type Row } from '../table/rows.js';
import { markOf, rowsOf } from './head.js';
import { type LayoutReader, periodNanosecondsOf, type RowReader, recordingOf } from './layout.js';
import type { LayoutPass } from './layout-pass.js';

const OVERRUN = /^\s*"?overrun"?[\s;,]*$/;
/** Whole numbers and reals of six places, each followed by a blank. */
const AS_WRITTEN = /^(?:-?\d+(?:\.\d{6})? )+$/;
/** The same after an editor has trimmed it. Only a real of six places then sets it apart from any other table. */
const TRIMMED = /^\d+(?= .*\.)(?: -?\d+(?:\.\d{6})?)+$/;
const LEAST_SHARE_COUNTING = 0.95;

const isOverrun = (row: Row): boolean => OVERRUN.test(row.text);

/** Whether the first column counts the samples, as it does under `halsampler -t`. */
function isNumbered(rows: readonly Row[]): boolean {
  const samples = rows.filter(({ cells }) => isNumeric(cells[0]));
  if (samples.length < 2 || !samples.every(({ cells }) => /^\d+$/.test(cells[0]))) return false;
  const steps = rows.slice(1).map(({ cells }, i) => Number(cells[0]) - Number(rows[i].cells[0]));
  const unbroken = steps.filter((step) => !Number.isNaN(step));
  const counting = unbroken.filter((step) => step === 1).length;
  return filledWidth(samples[0].cells) > 1 && counting > 0 && counting >= LEAST_SHARE_COUNTING * unbroken.length;
}

function readSamples(file: string, pass: LayoutPass, width: number, numbered: boolean, period: number): RowReader {
  const losses = new Tally();
  let lost = 0;
  let index = -1;
  let last: number | undefined;
  let overrunLine: number | undefined;
  return {
    take(row) {
      const { cells, line } = row;
      if (isOverrun(row)) overrunLine ??= line;
      else if (!isNumeric(cells[0])) pass.stray(row, `${quote(row.text)} is not a row of numbers`);
      else if (pass.accept(row, 0, undefined, width)) {
        const number = Number(cells[0]);
        if (numbered && !Number.isInteger(number)) pass.refuse(`${quote(cells[0])} is not a sample number`, line);
        // The sample number is a counter of 32 bits.
        const step = numbered && last !== undefined ? (number - last) | 0 : 1;
        if (step < 1) pass.refuse(`the sample number goes from ${last} to ${number}`, line);
        if (step > 1 || overrunLine !== undefined) losses.add(overrunLine ?? line);
        lost += step - 1;
        index += step;
        last = number;
        overrunLine = undefined;
        pass.giveRow(Math.round(index * period), cells, line);
      }
    },
    finish() {
      if (overrunLine !== undefined) losses.add(overrunLine);
      return losses.report(
        file,
        numbered
          ? `overrun: ${lost} samples were lost in all, and the sample numbers keep the rest at their times`
          : 'overrun: an unknown number of samples was lost, so all that follows comes too early; record with halsampler -t to keep the times',
      );
    },
  };
}

/** The output of LinuxCNC's halsampler: bare numbers, perhaps after a sample number, and `overrun` for a loss. */
export const openHalsampler: LayoutReader = (file, head, options) => {
  const lines = head.filter((line) => line.trim() !== '' && !OVERRUN.test(line));
  if (lines.length === 0 || options.map?.time !== undefined) return undefined;
  const separator = ['\t', ';'].find((mark) => lines[0].includes(mark)) ?? (/\d +[-\d]/.test(lines[0]) ? ' ' : ',');
  const mostFit = (form: RegExp): boolean =>
    form.test(lines[0]) && lines.filter((line) => form.test(line)).length > lines.length / 2;
  const marked = head.some((line) => OVERRUN.test(line)) || mostFit(AS_WRITTEN);
  if (!marked && !mostFit(TRIMMED)) return undefined;
  const rows = rowsOf(file, head, separator).filter(({ comment }) => !comment);
  const first = rows.find((row) => !isOverrun(row));
  const numbered = isNumbered(rows);
  if (!first || !isNumeric(first.cells[0]) || !(marked || numbered)) return undefined;
  const period = periodNanosecondsOf(options);
  if (period === undefined)
    throw new InputError(
      "this looks like halsampler's output, which has no times. Give its thread's period, as in --period 1ms, or name a time column, as in --map time=1",
      { file },
    );
  const width = filledWidth(first.cells);
  return recordingOf(file, options, {
    layout: 'LinuxCNC halsampler',
    separator,
    decimal: options.decimal ?? markOf(rows, separator),
    channels: Array.from({ length: width }, (_, i) => ({ name: `column ${i + 1}`, column: i + 1 })),
    headerLine: 0,
    notices: numbered ? [{ file, message: 'column 1 counts up by one, and is taken as the sample number' }] : [],
    applies: ['periodMilliseconds'],
    start: (pass) => readSamples(file, pass, width, numbered, period),
  });
};
