import { InputError, type Notice } from '../../text/input-error.js';
import { readLines } from '../lines.js';
import type { DecimalMark } from '../numbers.js';
import { type Channel, quote, type Recording, Tally, type Tap, type TraceOptions } from '../recording.js';
import { endsInsideCell } from '../table/cut-row.js';
import { filledWidth, type Row, RowSplitter } from '../table/rows.js';
import type { TableOptions } from '../table/table.js';
import { LayoutPass } from './layout-pass.js';

/** Enough rows to show how a column's numbers are written. */
const RECENT_ROWS = 16;

/** Opens a file whose first lines show its layout, and gives nothing for any other. */
export type LayoutReader = (
  file: string,
  head: readonly string[],
  options: TableOptions,
) => Recording | undefined | Promise<Recording | undefined>;

export interface RowReader {
  take(row: Row): void;
  finish?(): Notice[];
}

/** What a reader has learnt of one file. */
export interface Plan {
  layout: string;
  separator: string;
  decimal: DecimalMark | undefined;
  channels: Channel[];
  /** The last line above the data. */
  headerLine: number;
  notices?: Notice[];
  /** The options that the reader applies itself. */
  applies?: ('periodMilliseconds' | 'timeUnit')[];
  start(pass: LayoutPass): RowReader;
}

/** Streams the rows that hold something. */
export async function* readRows(
  file: string,
  separator: string,
  encoding?: string,
  ending?: { open: boolean },
): AsyncGenerator<Row[]> {
  const splitter = new RowSplitter(separator);
  const isFilled = (row: Row): boolean => row.comment || filledWidth(row.cells) > 0;
  for await (const lines of readLines(file, encoding, ending)) yield splitter.push(lines).filter(isFilled);
  yield splitter.flush().filter(isFilled);
}

export function periodNanosecondsOf({ periodMilliseconds }: TraceOptions): number | undefined {
  if (periodMilliseconds === undefined) return undefined;
  if (!(periodMilliseconds > 0 && Number.isFinite(periodMilliseconds)))
    throw new InputError('--period must be longer than zero');
  return periodMilliseconds * 1e6;
}

function isCut(last: Row, recent: readonly Row[], headerLine: number): boolean {
  const body = recent.filter(({ line }) => line > headerLine);
  return endsInsideCell(last, [body.at(-2), body.at(-3)], body);
}

export function recordingOf(file: string, options: TraceOptions, plan: Plan): Recording {
  const { layout, channels, applies = [] } = plan;
  if (channels.length === 0)
    throw new InputError(`this ${layout} file names no channels`, { file, line: plan.headerLine || undefined });
  const period = applies.includes('periodMilliseconds') ? undefined : periodNanosecondsOf(options);
  const notices = [...(plan.notices ?? [])];
  const unused = (flag: string): number =>
    notices.push({ file, message: `${flag} is not used, since the ${layout} layout settles that` });
  if (period !== undefined) notices.push({ file, message: "--period is used in place of the file's own times" });
  if (options.timeUnit !== undefined && !applies.includes('timeUnit')) unused('--time-unit');
  if (options.map?.time !== undefined) unused('--map time');
  return {
    file,
    layout,
    channels,
    notices,
    async *read(taps: readonly Tap[], found: Notice[]): AsyncGenerator<void> {
      const pass = new LayoutPass(file, taps, plan.decimal, period);
      const reader = plan.start(pass);
      const comments = new Tally();
      const ending = { open: false };
      let recent: Row[] = [];
      for await (const rows of readRows(file, plan.separator, options.encoding, ending)) {
        recent = [...recent, ...rows.slice(-RECENT_ROWS)].slice(-RECENT_ROWS);
        for (const row of rows) {
          if (row.line <= plan.headerLine) continue;
          if (row.comment) comments.add(row.line);
          else if (ending.open && row === rows.at(-1) && isCut(row, recent, plan.headerLine))
            found.push({
              file,
              line: row.line,
              message: `skipped the last row, which is cut short: ${quote(row.text)}`,
            });
          else reader.take(row);
        }
        yield;
      }
      found.push(...(reader.finish?.() ?? []), ...comments.report(file, 'skipped a comment'), ...pass.finish());
    },
  };
}
