import { InputError } from '../../text/input-error.js';
import { splitUnit } from '../names.js';
import { type DecimalMark, markShownBy } from '../numbers.js';
import type { Channel } from '../recording.js';
import { filledWidth, type Row, RowSplitter } from '../table/rows.js';
import { MOST_COLUMNS } from '../table/shape.js';

/** The separator in the first line that fits a layout's signature, which captures it. */
export function separatorIn(head: readonly string[], signature: RegExp): string | undefined {
  for (const line of head) {
    const match = signature.exec(line);
    if (match) return match[1];
  }
  return undefined;
}

/** The rows of a file's first lines that hold something. */
export function rowsOf(file: string, head: readonly string[], separator: string): Row[] {
  const splitter = new RowSplitter(separator);
  const rows = [...splitter.push(head), ...splitter.flush()].filter((row) => filledWidth(row.cells) > 0);
  const wide = rows.find((row) => row.cells.length > MOST_COLUMNS);
  if (wide) throw new InputError(`the row is past the limit of ${MOST_COLUMNS} columns`, { file, line: wide.line });
  return rows;
}

/** Only rows of data count, since a tool may write its settings with another mark than its samples. */
export function markOf(body: readonly Row[], separator: string): DecimalMark | undefined {
  for (const { cells } of body) {
    const mark = cells.map(markShownBy).find(Boolean);
    if (mark) return mark;
  }
  return separator === ',' && !body.some((row) => row.text.includes('"')) ? '.' : undefined;
}

/** Brackets after a tag hold its unit, unless they hold an array index or an address such as `%IW112`. */
export function channelAt(index: number, label: string): Channel {
  const { unit } = splitUnit(label);
  const channel = { name: label || `column ${index + 1}`, column: index + 1 };
  return unit && !/^([\d, ]+|%[A-Z].*)$/.test(unit) ? { ...channel, unit } : channel;
}

/** A channel for each of a header's cells from `first` on. */
export function channelsFrom({ cells }: Row, first: number): Channel[] {
  return cells.slice(first, filledWidth(cells)).map((label, i) => channelAt(first + i, label));
}
