/** Lines of text kept as bytes. The garbage collector never looks at them, however many wait and for however long. */

const NEWLINE = 10;
const MINUS = 45;
const ZERO = 48;
const FIRST_BYTES = 4096;
/** More than any number's text. */
const NUMBER_BYTES = 32;
const BILLION = 1e9;

export class LineBuffer {
  private data = Buffer.allocUnsafeSlow(FIRST_BYTES);
  private size = 0;
  /** Where each line ends. A text field may hold a newline, so they cannot be searched for. */
  private readonly ends: number[] = [];

  /** How many whole lines it holds. */
  get length(): number {
    return this.ends.length;
  }

  /** Adds a whole line, unless it is empty. */
  add(line: string): void {
    if (line === '') return;
    this.putText(line);
    this.endLine();
  }

  putText(text: string): void {
    this.reserve(3 * text.length);
    this.size += this.data.write(text, this.size);
  }

  putBytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    const { data, size } = this;
    for (let index = 0; index < bytes.length; index++) data[size + index] = bytes[index];
    this.size += bytes.length;
  }

  /** A finite number, as `String` writes it. Most are whole, and need no string. */
  putNumber(value: number): void {
    this.reserve(NUMBER_BYTES);
    if (!Number.isSafeInteger(value)) {
      // `String` keeps its results in a cache, where they outlive collections and lengthen them.
      const text = JSON.stringify(value);
      for (let index = 0; index < text.length; index++) this.data[this.size++] = text.charCodeAt(index);
      return;
    }
    if (value < 0) this.data[this.size++] = MINUS;
    const magnitude = Math.abs(value);
    const low = magnitude < BILLION ? magnitude : magnitude % BILLION;
    if (low < magnitude) this.putDigits(((magnitude - low) / BILLION) | 0, 1);
    this.putDigits(low | 0, low < magnitude ? 9 : 1);
  }

  endLine(): void {
    this.reserve(1);
    this.data[this.size++] = NEWLINE;
    this.ends.push(this.size);
  }

  /** The lines from `first` up to `end`, each with its newline. It is a view, which holds until the next change. */
  bytes(first = 0, end = this.length): Buffer {
    return this.data.subarray(this.startOf(first), this.startOf(end));
  }

  line(index: number): string {
    return this.data.toString('utf8', this.startOf(index), this.ends[index] - 1);
  }

  startsWith(index: number, prefix: Uint8Array): boolean {
    const start = this.startOf(index);
    for (let at = 0; at < prefix.length; at++) if (this.data[start + at] !== prefix[at]) return false;
    return true;
  }

  /** Moves its first lines to the end of another. */
  moveTo(other: LineBuffer, count: number): void {
    const moved = this.startOf(count);
    other.reserve(moved);
    this.data.copy(other.data, other.size, 0, moved);
    for (const end of this.ends.splice(0, count)) other.ends.push(other.size + end);
    other.size += moved;
    this.data.copyWithin(0, moved, this.size);
    this.size -= moved;
    for (let index = 0; index < this.ends.length; index++) this.ends[index] -= moved;
  }

  clear(): void {
    this.size = 0;
    this.ends.length = 0;
  }

  private startOf(index: number): number {
    return index === 0 ? 0 : this.ends[index - 1];
  }

  private putDigits(value: number, leastDigits: number): void {
    let digits = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) digits++;
    const { data, size } = this;
    this.size += Math.max(digits, leastDigits);
    for (let at = this.size - 1, rest = value; at >= size; at--, rest = (rest / 10) | 0) data[at] = ZERO + (rest % 10);
  }

  private reserve(bytes: number): void {
    if (this.size + bytes <= this.data.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.size + bytes));
    this.data.copy(larger, 0, 0, this.size);
    this.data = larger;
  }
}
