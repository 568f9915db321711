/** A linear axis that starts and ends on round ticks. */

export interface Scale {
  from: number;
  to: number;
  ticks: number[];
  /** The pixel of a value, to a tenth. */
  at(value: number): number;
}

export function extent(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

/** About `steps` steps, each 1, 2 or 5 times a power of ten. */
export function scaleOf(values: readonly number[], start: number, end: number, steps: number): Scale {
  let [low, high] = extent(values);
  if (low === high) [low, high] = low === 0 ? [0, 1] : [low - Math.abs(low) / 10, high + Math.abs(high) / 10];
  const rough = (high - low) / steps;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((each) => each * power * 1.3 >= rough) ?? 10);
  // A value just past a tick is not worth a whole step more.
  const [first, last] = [Math.floor(low / step + 0.02), Math.ceil(high / step - 0.02)];
  const ticks = Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
  const [from, to] = [first * step, last * step];
  return {
    from,
    to,
    ticks,
    at: (value) => Math.round((start + ((value - from) / (to - from)) * (end - start)) * 10) / 10,
  };
}
