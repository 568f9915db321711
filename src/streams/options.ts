/** Checks of the options that the sources and operators take. Each returns the value, or throws and names it. */
function refuse(name: string, value: unknown, wanted: string): never {
  const shown = typeof value === 'number' ? String(value) : JSON.stringify(value);
  throw new RangeError(`${name} must be ${wanted}, not ${shown}`);
}

export function finite(name: string, value: number): number {
  return Number.isFinite(value) ? value : refuse(name, value, 'a finite number');
}

export function positive(name: string, value: number): number {
  return Number.isFinite(value) && value > 0 ? value : refuse(name, value, 'a number above 0');
}

export function atLeast(name: string, value: number, least: number): number {
  return Number.isFinite(value) && value >= least ? value : refuse(name, value, `a number of at least ${least}`);
}

export function between(name: string, value: number, least: number, most: number): number {
  const fits = Number.isFinite(value) && value >= least && value <= most;
  return fits ? value : refuse(name, value, `a number from ${least} to ${most}`);
}

export function whole(name: string, value: number, least?: number): number {
  if (Number.isSafeInteger(value) && (least === undefined || value >= least)) return value;
  return refuse(name, value, least === undefined ? 'a whole number' : `a whole number of at least ${least}`);
}

export function oneOf<Value>(name: string, value: Value, choices: readonly Value[]): Value {
  return choices.includes(value) ? value : refuse(name, value, `one of ${choices.join(', ')}`);
}

/** A misspelt option would otherwise fall back to its default and give a plausible wrong result. */
export function knownKeys(name: string, options: object, keys: readonly string[]): void {
  if (typeof options !== 'object' || options === null) refuse(name, options, 'an object');
  const stranger = Object.keys(options).find((key) => !keys.includes(key));
  if (stranger !== undefined) throw new RangeError(`${name} has no option "${stranger}"; it has ${keys.join(', ')}`);
}
