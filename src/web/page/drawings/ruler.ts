import type { Point } from './pen.js';
import type { Sheet } from './sheet.js';

/** The least of 1, 2 and 5 times a power of ten that is at least this. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** Enough decimals to tell apart two values that are this far apart. */
export const decimalsFor = (step: number): number => Math.min(9, Math.max(0, Math.ceil(-Math.log10(step) - 1e-9)));

/** With a true minus sign, and none on a zero. */
export function figure(value: number, decimals: number): string {
  const text = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(text) > 0 ? `−${text}` : text;
}

/** Positions `from` and `to` are drawn at `left` and `right`. */
export interface Scale {
  from: number;
  to: number;
  left: number;
  right: number;
}

export const xOn = ({ from, to, left, right }: Scale, position: number): number =>
  left + ((position - from) / (to - from)) * (right - left);

export function drawRuler(sheet: Sheet, scale: Scale, y: number, unit = ''): void {
  const { from, to, left, right } = scale;
  const room = Math.max(7 * sheet.fontSize, 1.6 * sheet.widthOf(`${figure(Math.max(-from, to), 2)}${unit}`));
  const step = roundStep(((to - from) * room) / (right - left));
  const parts = step.toExponential().startsWith('2') ? 4 : 5;
  const first = Math.ceil((from / step) * parts - 1e-9);
  const count = Math.floor((to / step) * parts + 1e-9) - first;
  const strokes: Point[][] = [];
  for (let i = 0; i <= count; i++) {
    const position = ((first + i) * step) / parts;
    const x = xOn(scale, position);
    const numbered = (first + i) % parts === 0;
    strokes.push([
      [x, y],
      [x, y + (numbered ? 7 : 3)],
    ]);
    if (!numbered) continue;
    const text = figure(position, decimalsFor(step));
    sheet.label('scale', unit && i + parts > count ? `${text} ${unit}` : text, x, y + 8 + sheet.fontSize);
  }
  sheet.back.level('thin', left, right, y);
  sheet.back.lines('thin', ...strokes);
}
