/**
 * The names of everything a controller is wired to.
 *
 * A signal is a position in counts that an axis can follow. An input is a line that is on or off.
 * Both are held in flat arrays, and the index is what travels through the tick path.
 */

export const MOST_AXES = 8;
export const MOST_INPUTS = 32;
export const MOST_OUTPUTS = 32;

const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `${prefix}${i + 1}`);

/** The signals that come from outside the controller, so that a recording can drive them. By signal index. */
export const SIGNAL_PORTS: readonly string[] = [
  ...numbered('enc', 8),
  'menc',
  ...numbered('ani', 8),
  ...numbered('vari', 8),
];

/** Every position that a recording or a feed can drive: those signals, then the real machine's axes. */
export const POSITION_PORTS: readonly string[] = [...SIGNAL_PORTS, ...numbered('real', MOST_AXES)];

/** The index of the axis that `real1` to `real8` measures. It is negative for any other of the `POSITION_PORTS`. */
export function realAxisOf(port: number): number {
  return port - SIGNAL_PORTS.length;
}

/** Each family's first index: add the number less one. */
export const Signal = {
  encoder: 0,
  masterEncoder: 8,
  analog: 9,
  vari: 17,
  virtualCount: 25,
  sine: 33,
  command: 41,
  actual: 49,
  /** One count a tick. */
  clock: 57,
} as const;
export const SIGNAL_COUNT = 58;

export const INPUT_PORTS: readonly string[] = [
  ...numbered('in', MOST_INPUTS),
  ...numbered('reg', MOST_AXES),
  ...numbered('index', MOST_AXES),
];

/** Each family's first index: add the number less one. */
export const Input = { general: 0, registration: MOST_INPUTS, index: MOST_INPUTS + MOST_AXES } as const;

export const OUTPUT_PORTS: readonly string[] = numbered('out', MOST_OUTPUTS);
