import { parse } from 'csv-parse/sync';
import { isNumeric } from '../numbers.js';
import { isStamp } from '../stamps.js';

export const MOST_COLUMNS = 4096;

export interface Row {
  line: number;
  text: string;
  /** Trimmed and unquoted; of a comment, what follows its mark. */
  cells: string[];
  comment: boolean;
}

/** A spreadsheet's errors, such as `#DIV/0!`, begin like comments but are faulty values. */
const COMMENT = /^\s*(#(?!N\/[AD]|NV\b|[A-Z/0]+[!?])|\/\/|%)+/;
const MOST_LINES_IN_A_CELL = 20;

const MOST_WORDS_IN_A_STAMP = 6;

/** A date and its time stay one cell. */
function splitAtBlanks(text: string): string[] {
  const words = text.trim().split(/\s+/);
  if (!text.includes(':')) return words;
  for (let i = 0; i < words.length; i++)
    for (let count = Math.min(MOST_WORDS_IN_A_STAMP, words.length - i); count > 1; count--) {
      const joined = words.slice(i, i + count).join(' ');
      // A signed number after a time is a value, though it could pass for a zone.
      if (/ [-+]\d+$/.test(joined) || !isStamp(joined)) continue;
      words.splice(i, count, joined);
      return words;
    }
  return words;
}

/**
 * A spreadsheet that expects semicolons takes a row with commas for one cell. It saves that cell in quotes if it holds
 * any, and pads the row with semicolons.
 */
function outOfOneCell(text: string): string {
  let end = text.length;
  while (text[end - 1] === ';') end--;
  const row = end < text.length ? text.slice(0, end) : text;
  if (row[0] !== '"' || row.length < 3 || !row.endsWith('"')) return row;
  const cell = row.slice(1, -1);
  const isOneCell = !cell.replaceAll('""', '').includes('"');
  return isOneCell && cell.includes(',') && !isNumeric(cell) && !isStamp(cell) ? cell.replaceAll('""', '"') : row;
}

/** Nothing while a quote is still open. A space as separator stands for any run of blanks. */
function splitCells(written: string, separator: string): string[] | undefined {
  const text = separator === ',' ? outOfOneCell(written) : written;
  const cells = separator === ' ' ? splitAtBlanks(text) : text.split(separator);
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i].trim();
    if (cell[0] !== '"') cells[i] = cell;
    else if (cell.indexOf('"', 1) === cell.length - 1) cells[i] = cell.slice(1, -1).trim();
    // Starting a parser for each row is slow, so it is kept for the rows that need one.
    else return splitQuoted(separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text, separator);
  }
  return cells;
}

function splitQuoted(text: string, delimiter: string): string[] | undefined {
  try {
    const [cells] = parse(text, { delimiter, relax_quotes: true, trim: delimiter !== ' ' && delimiter !== '\t' });
    return cells.map((cell) => cell.replace(/\s+/g, (blanks) => (blanks.includes('\n') ? ' ' : blanks)).trim());
  } catch {
    return undefined;
  }
}

/** Makes rows of lines, joining those that a quoted cell spans. */
export class RowSplitter {
  private line = 0;
  private open: string[] = [];

  constructor(private readonly separator: string) {}

  push(lines: readonly string[]): Row[] {
    const rows: Row[] = [];
    for (const text of lines) {
      this.line++;
      if (this.open.length > 0) {
        this.continueQuote(text, rows);
        continue;
      }
      const comment = COMMENT.test(text);
      const cells = splitCells(comment ? text.replace(COMMENT, '') : text, this.separator);
      if (cells || comment) rows.push({ line: this.line, text, cells: cells ?? [], comment });
      else this.open = [text];
    }
    return rows;
  }

  /** The lines held back by a quote that never closed, each as a row of its own. */
  flush(): Row[] {
    return this.open.splice(0).map((text, i, { length }) => ({
      line: this.line - length + 1 + i,
      text,
      cells: splitCells(text, this.separator) ?? text.split(this.separator).map((cell) => cell.trim()),
      comment: COMMENT.test(text),
    }));
  }

  private continueQuote(next: string, rows: Row[]): void {
    this.open.push(next);
    const text = this.open.join('\n');
    const cells = next.includes('"') ? splitCells(text, this.separator) : undefined;
    if (cells) rows.push({ line: this.line - this.open.splice(0).length + 1, text, cells, comment: false });
    else if (this.open.length > MOST_LINES_IN_A_CELL) rows.push(...this.flush());
  }
}

/** The number of cells up to the last that holds something. */
export function filledWidth(cells: readonly string[]): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === '') width--;
  return width;
}
