import { InputError, type Notice } from '../../text/input-error.js';
import { isNumeric } from '../numbers.js';
import { quote, type Recording, type TraceOptions } from '../recording.js';
import { filledWidth, type Row } from '../table/rows.js';
import { openTable } from '../table/table.js';
import { markOf, rowsOf, separatorIn } from './head.js';
import { type LayoutReader, type RowReader, recordingOf } from './layout.js';
import type { LayoutPass } from './layout-pass.js';

const LAYOUT = 'LinuxCNC halscope';
const SIGNATURE = /^[#"\s]*Sampling\W+period\W+is\W+(\d+)\W+ns(?:ec)?\b/i;
const FIRST_PAIR = /^\s*"?[A-Za-z_][^\s;,|"]*"? *?([\t;,| ]) *"?[+-]?\d/;

/** Holds each row back until another follows, since the last may be one that halscope read from beyond its buffer. */
class PairRows implements RowReader {
  private held: Row | undefined;
  private rows = 0;
  private values: number[] = [];
  private steps: number[] = [];
  private readonly largestSteps: number[] = [];

  constructor(
    private readonly file: string,
    private readonly names: readonly string[],
    private readonly periodNanoseconds: number,
    private readonly pass: LayoutPass,
  ) {}

  take(row: Row): void {
    const { names, pass } = this;
    const wrong = names.findIndex((name, i) => row.cells[2 * i] !== name);
    if (wrong >= 0) pass.stray(row, `the row lacks ${quote(names[wrong])} as its channel ${wrong + 1}`);
    else if (pass.accept(row, 0, undefined, 2 * names.length)) {
      if (this.held) this.release(this.held);
      this.held = row;
    }
  }

  finish(): Notice[] {
    const { file, held } = this;
    if (!held) return [];
    const leap = this.valuesOf(held).findIndex((value, i) => {
      const usual = value === 0 ? this.steps[i] : this.largestSteps[i];
      return this.rows > 1 && Math.abs(value - this.values[i]) > 2 * usual;
    });
    if (leap < 0) this.release(held);
    const message =
      leap < 0
        ? 'halscope ends a log with a false row, but this last row follows on from the others and is kept'
        : `skipped the false last row that halscope writes, in which ${quote(this.names[leap])} leaps from ${this.values[leap]} to ${this.valuesOf(held)[leap]}`;
    return [{ file, line: held.line, message }];
  }

  private valuesOf({ cells, line }: Row): number[] {
    return this.names.map((_, i) => this.pass.numbers.read(cells[2 * i + 1], line));
  }

  private release(row: Row): void {
    const { pass } = this;
    const values = this.valuesOf(row);
    this.steps = values.map((value, i) => Math.abs(value - this.values[i]) || 0);
    this.steps.forEach((step, i) => {
      this.largestSteps[i] = Math.max(this.largestSteps[i] ?? 0, step);
    });
    this.values = values;
    const nanoseconds = this.rows++ * this.periodNanoseconds;
    for (let i = 0; i < pass.taps.length; i++)
      pass.give(i, nanoseconds, row.cells[2 * pass.taps[i].channel.column - 1], row.line);
  }
}

/** A log that has a plain table under its period, in place of pairs. */
function openAsTable(file: string, head: readonly string[], options: TraceOptions, nanoseconds: number): Recording {
  const periodMilliseconds = options.periodMilliseconds ?? nanoseconds / 1e6;
  return { ...openTable(file, head, { ...options, periodMilliseconds }), layout: LAYOUT };
}

/** A log of LinuxCNC's halscope: the sampling period, then a row of name and value pairs for each sample. */
export const openHalscope: LayoutReader = (file, head, options) => {
  const at = head.findIndex((line) => SIGNATURE.test(line));
  if (at < 0) return undefined;
  const nanoseconds = Number(SIGNATURE.exec(head[at])?.[1]);
  if (nanoseconds === 0 && options.periodMilliseconds === undefined)
    throw new InputError('the sampling period is 0; give it, as in --period 1ms', { file, line: at + 1 });
  const separator = separatorIn(head.slice(at + 1), FIRST_PAIR);
  const body = separator ? rowsOf(file, head, separator).filter(({ line, comment }) => line > at + 1 && !comment) : [];
  if (!separator || body.length === 0 || !isNumeric(body[0].cells[1] ?? ''))
    return openAsTable(file, head, options, nanoseconds);
  const names = body[0].cells.slice(0, filledWidth(body[0].cells)).filter((_, i) => i % 2 === 0);
  const seen = new Map<string, number>();
  return recordingOf(file, options, {
    layout: LAYOUT,
    separator,
    decimal: options.decimal ?? markOf(body, separator),
    // A pin can be on several of the scope's channels, and its plain name should still find the first.
    channels: names.map((name, i) => {
      const count = (seen.get(name) ?? 0) + 1;
      seen.set(name, count);
      return { name: count > 1 ? `${name} #${count}` : name, column: i + 1 };
    }),
    headerLine: at + 1,
    start: (pass) => new PairRows(file, names, nanoseconds, pass),
  });
};
