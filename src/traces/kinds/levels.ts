import { InputError, type Notice } from '../../text/input-error.js';
import { type Channel, quote } from '../recording.js';

/** Reads a line that is on or off. A third value is refused, since the threshold would be a guess. */
export class Levels {
  private onValue: number | undefined;

  constructor(
    private readonly file: string,
    private readonly channel: Channel,
    /** What needs the levels, such as `the input in1`. */
    private readonly user: string,
  ) {}

  read(value: number, line: number): 0 | 1 {
    if (value === 0) return 0;
    this.onValue ??= value;
    if (value === this.onValue) return 1;
    throw new InputError(
      `${quote(this.channel.name, 160)} holds both ${this.onValue} and ${value}, but ${this.user} needs 0 for off and one value for on`,
      { file: this.file, line },
    );
  }

  notices(): Notice[] {
    const { file, onValue = 1 } = this;
    return onValue === 1 ? [] : [{ file, message: `${onValue} in ${quote(this.channel.name, 160)} is taken as on` }];
  }
}
