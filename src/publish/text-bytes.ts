/** Text that is written straight into bytes, with no string in between. */

const MINUS = 45;
const ZERO = 48;
const FIRST_BYTES = 4096;
/** More than any number's text. */
const NUMBER_BYTES = 32;
const BILLION = 1e9;

export class TextBytes {
  protected data = Buffer.allocUnsafeSlow(FIRST_BYTES);
  protected size = 0;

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

  private putDigits(value: number, leastDigits: number): void {
    let digits = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) digits++;
    const { data, size } = this;
    this.size += Math.max(digits, leastDigits);
    for (let at = this.size - 1, rest = value; at >= size; at--, rest = (rest / 10) | 0) data[at] = ZERO + (rest % 10);
  }

  protected reserve(bytes: number): void {
    if (this.size + bytes <= this.data.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.size + bytes));
    this.data.copy(larger, 0, 0, this.size);
    this.data = larger;
  }
}
