import { InputError, type Notice } from '../../text/input-error.js';
import { CellValues } from '../cell-values.js';
import type { DecimalMark, NumberReader } from '../numbers.js';
import { quote, type Tap } from '../recording.js';
import { filledWidth, type Row } from '../table/rows.js';
import { Trailer } from '../trailer.js';

/** What every layout does in a pass: it hands values to the taps, and accounts for the rows that are not data. */
export class LayoutPass {
  readonly numbers: NumberReader;
  private readonly values: CellValues;
  private readonly trailer: Trailer;
  private readonly given: number[];

  constructor(
    private readonly file: string,
    readonly taps: readonly Tap[],
    decimal: DecimalMark | undefined,
    /** If given, it spaces each channel's samples in place of the file's times. */
    private readonly periodNanoseconds: number | undefined,
  ) {
    this.values = new CellValues(file, taps, decimal);
    this.numbers = this.values.numbers;
    this.trailer = new Trailer(file);
    this.given = taps.map(() => 0);
  }

  /** Whether the row is data, which takes a time and from `least` to `most` cells. */
  accept(row: Row, nanoseconds: number, timeCell: string | undefined, least: number, most = least): boolean {
    if (Number.isNaN(nanoseconds)) return this.stray(row, `${quote(timeCell || row.text)} is not a time`);
    if (row.cells.length < least) return this.stray(row, `the row has ${row.cells.length} of its ${least} cells`);
    this.trailer.seeData();
    const width = filledWidth(row.cells);
    if (width > most) this.refuse(`the row has ${width} cells, but should have ${most}`, row.line);
    return true;
  }

  /** An `expected` row is the layout's own end mark, and needs no notice. */
  stray(row: Row, cause: string, expected = false): false {
    this.trailer.add(row, cause, expected);
    return false;
  }

  give(tap: number, nanoseconds: number, cell: string, line: number): void {
    const period = this.periodNanoseconds;
    const time = period === undefined ? nanoseconds : Math.round(this.given[tap]++ * period);
    this.values.give(tap, time, cell, line);
  }

  /** Gives every tap the cell in its channel's column. */
  giveRow(nanoseconds: number, cells: readonly string[], line: number): void {
    for (let i = 0; i < this.taps.length; i++)
      this.give(i, nanoseconds, cells[this.taps[i].channel.column - 1] ?? '', line);
  }

  refuse(reason: string, line: number): never {
    throw new InputError(reason, { file: this.file, line });
  }

  finish(): Notice[] {
    return [...this.values.notices(), ...this.trailer.finish()];
  }
}
