/** Figures and settings as a reader would write them. */
import type { SweepResult } from '../sweep/sweep.js';

/** A setting, with every digit that it was given. */
export function exact(value: number): string {
  return (value + 0).toLocaleString('en-US', { maximumSignificantDigits: 10 });
}

/** A measurement, to four digits or to the whole number. */
export function rounded(value: number): string {
  return exact(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

export function rate(perHour: number): string {
  return exact(perHour >= 100 ? Math.round(perHour) : Number(perHour.toPrecision(3)));
}

/** Never rounds to none or to all, since one reject in ten thousand is not a yield of 100%. */
export function percent(share: number): string {
  const tenths = Math.round(share * 1000);
  if (tenths === 0 && share !== 0) return share > 0 ? '<0.1%' : '<0%';
  return tenths === 1000 && share < 1 ? '>99.9%' : `${exact(tenths / 10)}%`;
}

export function counted(count: number, noun: string): string {
  return `${exact(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function withUnit(figure: string, unit = ''): string {
  return unit === '' || unit === '×' ? figure + unit : `${figure}\u00a0${unit}`;
}

export function titled(name: string, unit = ''): string {
  return unit ? `${name} (${unit})` : name;
}

export function setting({ parameters }: SweepResult, name: string, value: number): string {
  return withUnit(exact(value), parameters[name]?.unit);
}

export function settings(result: SweepResult, set: Record<string, number>): string {
  return Object.entries(set)
    .map(([name, value]) => `${name} ${setting(result, name, value)}`)
    .join(', ');
}

/** Its description where that is short enough for an axis or a heading. */
function labelOf({ parameters }: SweepResult, name: string): string {
  const description = parameters[name]?.description;
  return description && description.length <= 40 ? description : name;
}

export function axisTitle(result: SweepResult, name: string): string {
  return titled(labelOf(result, name), result.parameters[name]?.unit);
}
