/** JSON that keeps what plain JSON loses: the infinities, NaN, -0 and `undefined` in a list, each as `{"#": its name}`. */

const TAG = '#';
const SPECIAL: Record<string, number | undefined> = {
  Infinity: Number.POSITIVE_INFINITY,
  '-Infinity': Number.NEGATIVE_INFINITY,
  NaN: Number.NaN,
  '-0': -0,
  undefined: undefined,
};

function tagged(this: unknown, _key: string, value: unknown): unknown {
  if (value === undefined && Array.isArray(this)) return { [TAG]: 'undefined' };
  if (Object.is(value, -0)) return { [TAG]: '-0' };
  return typeof value === 'number' && !Number.isFinite(value) ? { [TAG]: String(value) } : value;
}

export function toExactJson(value: unknown): string {
  return JSON.stringify(value, tagged);
}

function untagged(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const holder = value as Record<string, unknown>;
  const keys = Object.keys(holder);
  const name = holder[TAG];
  if (keys.length === 1 && typeof name === 'string' && Object.hasOwn(SPECIAL, name)) return SPECIAL[name];
  for (const key of keys) if (typeof holder[key] === 'object') holder[key] = untagged(holder[key]);
  return value;
}

export function fromExactJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  return text.includes(`{"${TAG}":`) ? untagged(value) : value;
}
