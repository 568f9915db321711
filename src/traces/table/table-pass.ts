import { InputError, type Notice } from '../../text/input-error.js';
import { CellValues } from '../cell-values.js';
import type { DateOrder } from '../dates.js';
import { isMissing, isNumeric } from '../numbers.js';
import { quote, Tally, type Tap } from '../recording.js';
import { isStamp, StampReader } from '../stamps.js';
import { Trailer } from '../trailer.js';
import { endsInsideCell } from './cut-row.js';
import { filledWidth, type Row } from './rows.js';
import type { Shape } from './shape.js';
import type { TimeSource } from './time-column.js';

/** One pass over a table's rows. */
export class TablePass {
  /** The row whose values the taps are being given. */
  current: Row | undefined;
  private previous: Row | undefined;
  private cut: Row | undefined;
  private firstMilliseconds: number | undefined;
  private readonly values: CellValues;
  private readonly stamps: StampReader;
  private readonly trailer: Trailer;
  private readonly asides = new Tally();
  private readonly leastCells: number;
  private readonly blanks = new Tally();
  private blankLine: number | undefined;
  private rows = 0;
  private origin: number | undefined;
  /** The same with every digit, where a double cannot hold them. */
  private longOrigin: bigint | undefined;

  constructor(
    private readonly file: string,
    private readonly shape: Shape,
    private readonly time: TimeSource,
    private readonly taps: readonly Tap[],
    dateOrder?: DateOrder,
  ) {
    this.values = new CellValues(file, taps, shape.decimal);
    this.stamps = new StampReader(file, dateOrder);
    this.trailer = new Trailer(file);
    // Some writers leave off empty cells at the end of a row; otherwise a short row is one that was cut.
    const widths = shape.body.map((row) => row.cells.length).sort((a, b) => a - b);
    this.leastCells = Math.min(widths[widths.length >> 1], shape.valueColumns[shape.valueColumns.length - 1] + 1);
  }

  /** `open` is for a last row with no line end. */
  take(row: Row, open = false): void {
    const { cells, line } = row;
    const { file, shape } = this;
    if (line < shape.body[0].line) return;
    const width = filledWidth(cells);
    if (width === 0 || row.comment || row.text === shape.header?.text) {
      if (width > 0) this.asides.add(line);
      else this.blankLine ??= line;
      return;
    }
    if (open && !this.trailer.begun && this.isCut(row)) {
      this.cut = row;
      return;
    }
    // With no time column, a blank may be a lost sample, which shifts all that follows.
    if (this.blankLine !== undefined && this.time.kind === 'period') this.blanks.add(this.blankLine);
    this.blankLine = undefined;
    const nanoseconds = this.timeOf(row) + (this.time.firstNanoseconds ?? 0);
    if (Number.isNaN(nanoseconds) || cells.length < this.leastCells) {
      this.stray(row, Number.isNaN(nanoseconds));
      return;
    }
    this.trailer.seeData();
    if (width > shape.names.length)
      throw new InputError(`the row has ${width} cells, but the table has ${shape.names.length} columns`, {
        file,
        line,
      });
    this.rows++;
    this.previous = this.current;
    this.current = row;
    for (let i = 0; i < this.taps.length; i++)
      this.values.give(i, nanoseconds, cells[this.taps[i].channel.column - 1] ?? '', line);
  }

  finish(): Notice[] {
    const { file, cut } = this;
    return [
      ...this.values.notices(),
      ...this.stamps.notices(),
      ...(cut
        ? [
            {
              file,
              line: cut.line,
              message: `skipped the last row, which looks cut short: ${quote(cut.text)}; if it is whole, end it with a line break`,
            },
          ]
        : []),
      ...this.asides.report(file, 'skipped a comment or a repeated header'),
      ...this.blanks.report(file, 'skipped an empty row, which takes no time'),
      ...this.trailer.finish(),
    ];
  }

  private isCut(row: Row): boolean {
    const { current, previous, shape } = this;
    if (!current || !/^["\s]*[-+\d]/.test(row.text)) return false;
    // The last of too few cells may itself have lost digits.
    const short = row.cells.length < Math.min(current.cells.length, previous?.cells.length ?? 0);
    return (
      (short && row.cells.length < filledWidth(current.cells)) || endsInsideCell(row, [current, previous], shape.body)
    );
  }

  private stampOf(cells: readonly string[], line: number, time: TimeSource & { kind: 'stamps' }): number {
    const cell = cells[time.column] ?? '';
    const nanoseconds = this.stamps.read(
      time.dateColumn === undefined ? cell : `${cells[time.dateColumn]} ${cell}`,
      line,
    );
    if (time.millisecondColumn === undefined || Number.isNaN(nanoseconds)) return nanoseconds;
    const milliseconds = this.values.numbers.read(cells[time.millisecondColumn] ?? '', line);
    this.firstMilliseconds ??= milliseconds;
    return nanoseconds + Math.round((milliseconds - this.firstMilliseconds) * 1e6);
  }

  /** NaN for a row that has no place in time. */
  private timeOf({ cells, line }: Row): number {
    const { time } = this;
    if (time.kind === 'period') {
      const labels = [cells[0], cells[this.shape.valueColumns[0]] ?? ''];
      const isData = (cell: string): boolean => isNumeric(cell) || isMissing(cell) || isStamp(cell);
      return labels.some(isData) ? Math.round(this.rows * time.nanoseconds) : Number.NaN;
    }
    if (time.kind === 'stamps') return this.stampOf(cells, line, time);
    const cell = cells[time.column] ?? '';
    const value = this.values.numbers.read(cell, line);
    if (!Number.isFinite(value)) return Number.NaN;
    this.origin ??= value;
    if (this.origin > Number.MAX_SAFE_INTEGER && /^\d+$/.test(cell)) {
      if (value === this.origin) this.longOrigin ??= BigInt(cell);
      return Math.round(Number(BigInt(cell) - (this.longOrigin ?? BigInt(this.origin))) * time.nanoseconds);
    }
    // A double holds a time since 1970 to a quarter of a microsecond, and finer digits are noise.
    const grain = Math.abs(this.origin) * time.nanoseconds > 1e17 ? 1000 : 1;
    return Math.round(((value - this.origin) * time.nanoseconds) / grain) * grain;
  }

  private stray(row: Row, timeless: boolean): void {
    const { time } = this;
    let cause = `the row has ${row.cells.length} of the table's ${this.shape.names.length} cells`;
    if (timeless && time.kind === 'period') cause = `${quote(row.text)} is not a row of numbers`;
    if (timeless && time.kind !== 'period')
      cause = `${quote(row.cells[time.column] ?? '')} is not a time; correct it, or give --period to do without the column`;
    this.trailer.add(row, cause);
  }
}
