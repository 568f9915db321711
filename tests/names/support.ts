import { expect } from 'vitest';

/** Every character that some way out gives a meaning to. It would be markup, a formula, a wildcard or a second line. */
export const TEXT = `=1+1 "a", 'b'; \\n é/ü+#*>.$run <img src=x id=made></title></script>\nx y=1\\`;
/** A twin's unit has at most 16 characters. */
export const UNIT = `=<b>µ", $run'\\`;
/** A line of the 6K cannot hold a quote, a colon or a semicolon in its text. */
export const PRINTED = `=1+1, 'b' é/ü+#*>.$run <img src=x id=made>`;
export const PROGRAM_FILE = `=<img src=x id=made> "é", $run#+.6k`;

/** Each name is legal, and is a key that every JavaScript object has. */
export const TWIN = {
  name: 'constructor',
  description: TEXT,
  unit: UNIT,
  duration: '2s',
  parameters: { toString: { default: 6, unit: UNIT, description: TEXT }, constructor: 4 },
  masters: { valueOf: { type: 'encoder', port: 'enc3', countsPerUnit: 100, speed: '$toString' } },
  axes: { hasOwnProperty: { number: 1, countsPerUnit: 100 } },
  plant: [{ type: 'edge-sensor', name: 'isPrototypeOf', watches: 'valueOf', at: '$constructor', input: 'in1' }],
  program: { dialect: '6k', file: PROGRAM_FILE },
};

export const files = (changes = {}) => ({
  'twin.json': JSON.stringify({ ...TWIN, ...changes }, null, 1),
  [PROGRAM_FILE]: `; ${PRINTED}\nWRITE"${PRINTED}"\nA10\nV1\nD100\nGO1\n`,
});

export function expectDone({ status, stderr }) {
  expect(status, stderr).toBe(0);
}

export function expectRefused({ status, stderr }, reason: RegExp) {
  expect.soft(stderr).toMatch(reason);
  expect.soft(stderr).not.toMatch(/^\s+at |native code|\[object /m);
  expect.soft(status, stderr).toBe(2);
}
