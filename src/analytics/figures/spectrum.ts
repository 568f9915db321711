/** The power in each frequency of a block of samples. */

/** In place, for a length that is a power of two. */
function transform(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j |= bit;
    if (i >= j) continue;
    const swapped = real[i];
    real[i] = real[j];
    real[j] = swapped;
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cosine = Math.cos((Math.PI * k) / half);
      const sine = -Math.sin((Math.PI * k) / half);
      for (let a = k; a < size; a += 2 * half) {
        const b = a + half;
        const x = real[b] * cosine - imaginary[b] * sine;
        const y = real[b] * sine + imaginary[b] * cosine;
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}

/**
 * Takes the straight line out, applies a Hann window and pads with zeros to `size`. The result is scaled so that the
 * bins around a sine add up to its amplitude squared.
 */
export function powerSpectrum(samples: Float64Array, size: number): Float64Array {
  const { length } = samples;
  const middle = (length - 1) / 2;
  let [sum, moment] = [0, 0];
  for (let i = 0; i < length; i++) {
    sum += samples[i];
    moment += samples[i] * (i - middle);
  }
  const slope = moment / ((length * (length * length - 1)) / 12);
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < length; i++)
    real[i] = (samples[i] - sum / length - slope * (i - middle)) * Math.sin((Math.PI * (i + 0.5)) / length) ** 2;
  transform(real, imaginary);
  const scale = 4 / (size * length * (3 / 8));
  return real.subarray(0, size / 2).map((x, bin) => (x * x + imaginary[bin] * imaginary[bin]) * scale);
}
