import { InputError, type Notice } from '../text/input-error.js';
import { quote } from './recording.js';
import type { Row } from './table/rows.js';

const MOST_TRAILER_LINES = 20;

/** The rows of a pass that are not data: a trailer if the file ends with them, and a fault if data follows. */
export class Trailer {
  private readonly strays: { row: Row; cause: string; expected: boolean }[] = [];
  private hasData = false;

  constructor(private readonly file: string) {}

  get begun(): boolean {
    return this.strays.length > 0;
  }

  /** An `expected` row is a layout's own end mark, and needs no notice. */
  add(row: Row, cause: string, expected = false): void {
    if (this.strays.push({ row, cause, expected }) > MOST_TRAILER_LINES) this.refuse();
  }

  seeData(): void {
    if (this.begun) this.refuse();
    this.hasData = true;
  }

  finish(): Notice[] {
    const rows = this.strays.filter(({ expected }) => !expected).map(({ row }) => row);
    if (rows.length === 0) return [];
    if (!this.hasData) this.refuse();
    const more = rows.length > 1 ? ` and ${rows.length - 1} more` : '';
    return [{ file: this.file, line: rows[0].line, message: `skipped below the data: ${quote(rows[0].text)}${more}` }];
  }

  private refuse(): never {
    throw new InputError(this.strays[0].cause, { file: this.file, line: this.strays[0].row.line });
  }
}
