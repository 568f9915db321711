import { InputError, type Notice } from '../text/input-error.js';
import { type DecimalMark, hasUnit, isMissing, NumberReader, UNIT_HINT } from './numbers.js';
import { quote, Tally, type Tap } from './recording.js';

/** Hands the cells of one pass to its taps as numbers. It counts those with no value, and refuses text. */
export class CellValues {
  readonly numbers: NumberReader;
  private readonly gaps: Tally[];

  constructor(
    private readonly file: string,
    private readonly taps: readonly Tap[],
    decimal: DecimalMark | undefined,
  ) {
    this.numbers = new NumberReader(file, decimal);
    this.gaps = taps.map(() => new Tally());
  }

  give(tap: number, nanoseconds: number, cell: string, line: number): void {
    const { channel, sink } = this.taps[tap];
    const value = this.numbers.read(cell, line);
    if (Number.isFinite(value)) sink(nanoseconds, value, line);
    else if (isMissing(cell)) this.gaps[tap].add(line);
    else
      throw new InputError(
        `${quote(cell)} under ${quote(channel.name)} is not a number${hasUnit(cell) ? UNIT_HINT : ''}`,
        { file: this.file, line },
      );
  }

  notices(): Notice[] {
    return [
      ...this.numbers.notices(),
      ...this.taps.flatMap(({ channel }, i) =>
        this.gaps[i].report(this.file, `${quote(channel.name)} has no value, so its neighbouring rows are used`),
      ),
    ];
  }
}
