/** Lines of text kept as bytes. The garbage collector never looks at them, however many wait and for however long. */
import { TextBytes } from '../text-bytes.js';

const NEWLINE = 10;

export class LineBuffer extends TextBytes {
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
}
