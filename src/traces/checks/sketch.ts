const SLOTS = 512;
const BARS = '▁▂▃▄▅▆▇█';

/** A channel's shape in flat memory: the extremes in each slot of time. Slots double in length as time goes on. */
export class Sketch {
  private slotNanoseconds = 1;
  private lastSlot = 0;
  private readonly lows = new Float64Array(SLOTS).fill(Number.POSITIVE_INFINITY);
  private readonly highs = new Float64Array(SLOTS).fill(Number.NEGATIVE_INFINITY);

  see(nanoseconds: number, value: number): void {
    while (nanoseconds >= SLOTS * this.slotNanoseconds) this.widen();
    const slot = Math.max(0, Math.floor(nanoseconds / this.slotNanoseconds));
    if (value < this.lows[slot]) this.lows[slot] = value;
    if (value > this.highs[slot]) this.highs[slot] = value;
    if (slot > this.lastSlot) this.lastSlot = slot;
  }

  /** One bar for each stretch of time, and a dot where there is no sample. */
  draw(width: number): string {
    const [least, most] = [Math.min(...this.lows), Math.max(...this.highs)];
    const edge = (column: number): number => Math.floor((column * (this.lastSlot + 1)) / width);
    let before = this.lows.find(Number.isFinite) ?? 0;
    return Array.from({ length: width }, (_, column) => {
      const low = Math.min(...this.lows.subarray(edge(column), edge(column + 1)));
      const high = Math.max(...this.highs.subarray(edge(column), edge(column + 1)));
      if (low > high) return '·';
      // The extreme further from the bar before, so that a spike of one sample shows.
      before = high - before >= before - low ? high : low;
      return BARS[Math.round(((before - least) / (most - least || 1)) * (BARS.length - 1))];
    }).join('');
  }

  private widen(): void {
    const { lows, highs } = this;
    for (let slot = 0; slot < SLOTS / 2; slot++) {
      lows[slot] = Math.min(lows[2 * slot], lows[2 * slot + 1]);
      highs[slot] = Math.max(highs[2 * slot], highs[2 * slot + 1]);
    }
    lows.fill(Number.POSITIVE_INFINITY, SLOTS / 2);
    highs.fill(Number.NEGATIVE_INFINITY, SLOTS / 2);
    this.slotNanoseconds *= 2;
    this.lastSlot >>= 1;
  }
}
