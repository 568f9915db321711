import { InputError, type Notice } from '../../text/input-error.js';
import { hasLostDigits, LOST_DIGITS, readLongCount } from '../long-count.js';
import { NumberReader } from '../numbers.js';
import { quote } from '../recording.js';
import { filledWidth, type Row } from '../table/rows.js';
import { markOf, rowsOf, separatorIn } from './head.js';
import { type LayoutReader, type RowReader, recordingOf } from './layout.js';
import type { LayoutPass } from './layout-pass.js';
import { type Header, readHeader } from './twincat-header.js';

const NAME_ROW = /^\s*"?Name"? *?([\t;,:|]| (?![\t;,:| ]))/i;
const SIGNATURE =
  /^\s*"?(Starttime of export|StartRecord|SampleTime\[ms\]|SymbolName\b|Name"?([\t;,:|]).*\2"?Name"?\2)/i;
/** With the export's full time stamps, time is a Windows file time: 100 ns steps since 1601. */
const LEAST_FILE_TIME = 1e17;

/** Nanoseconds from the recording's start, or NaN. */
type Clock = (cell: string, line: number, numbers: NumberReader) => number;

/** The padding of an ended channel is itself a blank, so blanks as separators must be counted. */
function keepPadding(row: Row): Row {
  return { ...row, cells: Array.from(row.text.matchAll(/(?: |([^ ]+))(?: |$)/g), (match) => match[1] ?? '') };
}

function clockFrom(earliest: string, value: number): Clock {
  const origin = value >= LEAST_FILE_TIME ? readLongCount(earliest) : undefined;
  if (origin === undefined) return (cell, line, numbers) => Math.round((numbers.read(cell, line) - value) * 1e6);
  return (cell) => {
    const count = readLongCount(cell);
    return count === undefined ? Number.NaN : Number(count - origin) * 100;
  };
}

class ScopeRows implements RowReader {
  private readonly groupOfTap: number[];
  private readonly times: number[];
  private readonly endLines: (number | undefined)[] = [];
  private readonly begun: boolean[] = [];

  constructor(
    private readonly file: string,
    private readonly header: Header,
    private readonly clock: Clock,
    private readonly pass: LayoutPass,
    private readonly blanks: boolean,
  ) {
    this.groupOfTap = pass.taps.map(({ channel }) => header.groups.findIndex(({ end }) => channel.column <= end));
    this.times = header.groups.map(() => Number.NaN);
  }

  take(written: Row): void {
    const { pass, times } = this;
    const row = this.blanks ? keepPadding(written) : written;
    const { cells, line } = row;
    if (cells[0] === 'EOF') pass.stray(row, 'samples follow the "EOF" that ends an export', true);
    else if (this.readTimes(row))
      this.groupOfTap.forEach((group, tap) => {
        const { channel } = pass.taps[tap];
        const endLine = this.endLines[group];
        if (Number.isNaN(times[group])) {
          if (this.begun[group]) this.endLines[group] ??= line;
          return;
        }
        if (endLine !== undefined)
          pass.refuse(`the row has no cells for ${quote(channel.name)}, which goes on at line ${line}`, endLine);
        this.begun[group] = true;
        pass.give(tap, times[group], cells[channel.column - 1], line);
      });
  }

  finish(): Notice[] {
    return this.pass.taps
      .filter(({ channel }) => this.header.scaled.has(channel.column - 1))
      .map(({ channel }) => ({
        file: this.file,
        message: `the scope has a scale factor or an offset for ${quote(channel.name)}, which the export may have applied; its values are taken as written`,
      }));
  }

  /** Whether the row is data. A group that has ended, whether padded or left off, gets NaN. */
  private readTimes(row: Row): boolean {
    const { pass, times } = this;
    const { groups } = this.header;
    let least = 0;
    for (let i = 0; i < groups.length; i++) {
      const { time, end } = groups[i];
      const cell = row.cells[time];
      times[i] = cell ? this.clock(cell, row.line, pass.numbers) : Number.NaN;
      if (Number.isFinite(times[i])) least = end;
      else if (filledWidth(row.cells.slice(time, end)) > 0) return pass.accept(row, Number.NaN, cell, 0);
    }
    return pass.accept(row, 0, undefined, least, groups[groups.length - 1].end);
  }
}

/** TwinCAT Scope's CSV export, in which each header cell `Name` starts a time column of its own. */
export const openTwinCat: LayoutReader = (file, head, options) => {
  const separator = separatorIn(head, NAME_ROW);
  if (!separator || !head.some((line) => SIGNATURE.test(line))) return undefined;
  const rows = rowsOf(file, head, separator);
  const header = readHeader(file, rows, separator);
  const blanks = separator === ' ';
  const body = rows.filter(({ line }) => line > header.lastLine).map((row) => (blanks ? keepPadding(row) : row));
  const decimal = options.decimal ?? markOf(body, separator);

  const numbers = new NumberReader(file, decimal);
  const { cells, line } = body[0];
  const starts = header.groups
    .map(({ time }) => ({ cell: cells[time] ?? '', value: numbers.read(cells[time] ?? '', line) }))
    .filter(({ value }) => Number.isFinite(value))
    .sort((a, b) => a.value - b.value);
  if (starts.length === 0) throw new InputError(`${quote(cells[0])} is not a time`, { file, line });
  if (options.periodMilliseconds === undefined && hasLostDigits(body.map((row) => row.cells[0])))
    throw new InputError(LOST_DIGITS, { file, line });
  const clock = clockFrom(starts[0].cell, starts[0].value);
  const spreadMilliseconds = clock(starts[starts.length - 1].cell, line, numbers) / 1e6;
  const message = `the channels start up to ${spreadMilliseconds} ms apart, and time 0 is the earliest one's first sample`;
  return recordingOf(file, options, {
    layout: 'TwinCAT Scope',
    separator,
    decimal,
    channels: header.channels,
    headerLine: header.lastLine,
    notices: [...header.notices, ...(spreadMilliseconds > 0 ? [{ file, line, message }] : [])],
    start: (pass) => new ScopeRows(file, header, clock, pass, blanks),
  });
};
