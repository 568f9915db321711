import { InputError, type Notice } from '../../text/input-error.js';
import { type DecimalMark, isMissing, NumberReader } from '../numbers.js';
import { quote, Tally, type Tap } from '../recording.js';
import { filledWidth, type Row } from '../table/rows.js';

const MOST_TRAILER_LINES = 20;

/** What every layout does in a pass: it hands values to the taps, and accounts for the rows that are not data. */
export class Pass {
  readonly numbers: NumberReader;
  private readonly gaps: Tally[];
  private readonly given: number[];
  /** Rows that are not data: a trailer if the file ends with them, and a fault if data follows. */
  private readonly strays: { row: Row; cause: string; expected: boolean }[] = [];
  private hasData = false;

  constructor(
    private readonly file: string,
    readonly taps: readonly Tap[],
    decimal: DecimalMark | undefined,
    /** If given, it spaces each channel's samples in place of the file's times. */
    private readonly periodNanoseconds: number | undefined,
  ) {
    this.numbers = new NumberReader(file, decimal);
    this.gaps = taps.map(() => new Tally());
    this.given = taps.map(() => 0);
  }

  /** Whether the row is data, which takes a time and from `least` to `most` cells. */
  accept(row: Row, nanoseconds: number, timeCell: string | undefined, least: number, most = least): boolean {
    if (Number.isNaN(nanoseconds)) return this.stray(row, `${quote(timeCell || row.text)} is not a time`);
    if (row.cells.length < least) return this.stray(row, `the row has ${row.cells.length} of its ${least} cells`);
    if (this.strays.length > 0) this.refuseStray();
    const width = filledWidth(row.cells);
    if (width > most) this.refuse(`the row has ${width} cells, but should have ${most}`, row.line);
    this.hasData = true;
    return true;
  }

  /** An `expected` row is the layout's own end mark, and needs no notice. */
  stray(row: Row, cause: string, expected = false): false {
    if (this.strays.push({ row, cause, expected }) > MOST_TRAILER_LINES) this.refuseStray();
    return false;
  }

  give(tap: number, nanoseconds: number, cell: string, line: number): void {
    const { channel, sink } = this.taps[tap];
    const value = this.numbers.read(cell, line);
    const period = this.periodNanoseconds;
    const time = period === undefined ? nanoseconds : Math.round(this.given[tap]++ * period);
    if (Number.isFinite(value)) sink(time, value, line);
    else if (isMissing(cell)) this.gaps[tap].add(line);
    else this.refuse(`${quote(cell)} under ${quote(channel.name)} is not a number`, line);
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
    const { file } = this;
    const trailer = this.strays.filter(({ expected }) => !expected);
    if (!this.hasData && trailer.length > 0) this.refuseStray();
    const more = trailer.length > 1 ? ` and ${trailer.length - 1} more` : '';
    return [
      ...this.numbers.notices(),
      ...this.taps.flatMap(({ channel }, i) =>
        this.gaps[i].report(file, `${quote(channel.name)} has no value, so its neighbouring rows are used`),
      ),
      ...trailer
        .slice(0, 1)
        .map(({ row }) => ({ file, line: row.line, message: `skipped below the data: ${quote(row.text)}${more}` })),
    ];
  }

  private refuseStray(): never {
    this.refuse(this.strays[0].cause, this.strays[0].row.line);
  }
}
