/** Checks of a design's figures. Each throws a `RangeError` that names the figure. */

const RULES = {
  positive: { wanted: 'a number above 0', fits: (value: number): boolean => value > 0 },
  notNegative: { wanted: 'a number of at least 0', fits: (value: number): boolean => value >= 0 },
};

/**
 * The figures with their defaults, once each has met its rule. A misspelt name is refused, since it would otherwise fall
 * back to its default and give a plausible wrong result.
 */
export function checked<Figures extends object>(
  given: Figures,
  rules: Record<keyof Figures, keyof typeof RULES>,
  defaults: Partial<Figures> = {},
): Required<Figures> {
  const names = Object.keys(rules) as (keyof Figures & string)[];
  if (typeof given !== 'object' || given === null) throw new RangeError(`needs an object with ${names.join(', ')}`);
  const stranger = Object.keys(given).find((name) => !Object.hasOwn(rules, name));
  if (stranger !== undefined) throw new RangeError(`there is no figure "${stranger}"; there are ${names.join(', ')}`);
  const figures = { ...given };
  for (const name of names) {
    const value: unknown = given[name] === undefined ? defaults[name] : given[name];
    const { wanted, fits } = RULES[rules[name]];
    if (typeof value !== 'number' || !Number.isFinite(value) || !fits(value))
      throw new RangeError(`${name} must be ${wanted}, not ${typeof value === 'string' ? `"${value}"` : value}`);
    Object.assign(figures, { [name]: value });
  }
  return figures as Required<Figures>;
}

export function brief(value: number): number {
  return Number(value.toPrecision(8));
}
