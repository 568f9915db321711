/**
 * Whole counts, as the change in each tick's step. A line's speed changes slowly, so that is nearly always a small number:
 * it is folded (0, -1, 1, -2 become 0, 1, 2, 3) and written seven bits to a byte, the lowest first.
 */

const MOST_BYTES_A_VALUE = 8;
/** Four times this is still exact in a double. */
const MOST_COUNTS = 2 ** 50;

export function encodePositions(counts: readonly number[]): Buffer {
  const bytes = Buffer.allocUnsafe(counts.length * MOST_BYTES_A_VALUE);
  let length = 0;
  let position = 0;
  let step = 0;
  for (const count of counts) {
    if (!Number.isInteger(count) || Math.abs(count) > MOST_COUNTS)
      throw new RangeError(`a feed gave the position ${count}, which is not a whole count within 2^50`);
    const change = count - position - step;
    step = count - position;
    position = count;
    let folded = change < 0 ? -2 * change - 1 : 2 * change;
    for (; folded >= 128; folded = Math.floor(folded / 128)) bytes[length++] = 128 + (folded % 128);
    bytes[length++] = folded;
  }
  return bytes.subarray(0, length);
}

/** Reads `length` counts from `at`, and says where they ended. */
export function decodePositions(bytes: Buffer, at: number, length: number): { counts: number[]; end: number } {
  const counts: number[] = [];
  let end = at;
  let position = 0;
  let step = 0;
  while (counts.length < length) {
    let folded = 0;
    for (let weight = 1, more = true; more; weight *= 128) {
      if (end >= bytes.length || weight > 128 ** MOST_BYTES_A_VALUE)
        throw new RangeError('its positions are cut short');
      more = bytes[end] >= 128;
      folded += (bytes[end++] & 127) * weight;
    }
    step += folded % 2 === 1 ? -(folded + 1) / 2 : folded / 2;
    position += step;
    counts.push(position);
  }
  return { counts, end };
}
