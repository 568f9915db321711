/**
 * Percentiles in nearly flat memory, by Greenwald and Khanna's summary. An answer is always a value that was seen, and
 * its rank is within half a percent of the one asked for. Up to a hundred values it is exact.
 */

const RANK_ERROR = 0.005;
const COMPRESS_EVERY = 1 / (2 * RANK_ERROR);

/** `weight` values are summed up in this one, and its rank may be up to `doubt` higher than the weights so far say. */
interface Entry {
  value: number;
  weight: number;
  doubt: number;
}

export class Quantiles {
  private entries: Entry[] = [];
  private count = 0;

  get size(): number {
    return this.entries.length;
  }

  add(value: number): void {
    const { entries } = this;
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (entries[middle].value <= value) low = middle + 1;
      else high = middle;
    }
    const next = low > 0 && low < entries.length ? entries[low] : undefined;
    entries.splice(low, 0, { value, weight: 1, doubt: next ? next.weight + next.doubt - 1 : 0 });
    if (++this.count % COMPRESS_EVERY === 0) this.compress();
  }

  /** The least value that this share of all are at or below. */
  at(share: number): number {
    const wanted = Math.max(1, Math.ceil(share * this.count - 1e-9));
    let best = { value: Number.NaN, miss: Number.POSITIVE_INFINITY };
    let rank = 0;
    for (const { value, weight, doubt } of this.entries) {
      rank += weight;
      const miss = Math.max(wanted - rank, rank + doubt - wanted);
      if (miss < best.miss) best = { value, miss };
    }
    return best.value;
  }

  private compress(): void {
    const { entries } = this;
    const room = Math.floor(2 * RANK_ERROR * this.count);
    const kept = [entries[entries.length - 1]];
    for (let i = entries.length - 2; i >= 0; i--) {
      const above = kept[kept.length - 1];
      if (i > 0 && entries[i].weight + above.weight + above.doubt <= room) above.weight += entries[i].weight;
      else kept.push(entries[i]);
    }
    this.entries = kept.reverse();
  }
}
