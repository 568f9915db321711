/** Plain position gauges, for the masters and axes that no part draws. */
import type { Frame, TwinView } from '../../protocol.js';
import { decimalsFor, drawRuler, figure, roundStep, xOn } from './ruler.js';
import { clamp, MARGIN, type Sheet, shortened } from './sheet.js';

/** An axis without two limits has a scale that slides under the pointer, and shows about this many counts. */
const SLIDING_COUNTS = 50_000;

export interface Gauge {
  name: string;
  position: number;
  unit: string;
  countsPerUnit: number;
  travel?: { min?: number; max?: number };
}

export function gaugesOf({ twin }: TwinView, { layout, positions, tick }: Frame): Gauge[] {
  const { unit } = twin;
  const masters = twin.masters
    .filter(({ name }) => layout.masters[name]?.type === 'encoder')
    .map(({ name, countsPerUnit }) => ({ name, position: positions[name], unit, countsPerUnit }));
  const axes = twin.axes.map(({ name, countsPerUnit }, index) =>
    Object.hasOwn(layout.axes, name)
      ? { name, position: positions[name], unit, countsPerUnit, travel: layout.axes[name].travel }
      : { name, position: tick.axes[index].actual, unit: 'counts', countsPerUnit: 1 },
  );
  return [...masters, ...axes];
}

export const gaugeHeight = ({ fontSize }: Sheet): number => 34 + 2 * fontSize;

export function drawGauge(sheet: Sheet, { name, position, unit, countsPerUnit, travel }: Gauge, top: number): void {
  const { min = -Infinity, max = Infinity } = travel ?? {};
  const half = roundStep(SLIDING_COUNTS / countsPerUnit) / 2;
  const [from, to] = Number.isFinite(max - min) && max > min ? [min, max] : [position - half, position + half];
  const column = 16 * sheet.fontSize;
  const scale = { from, to, left: column + MARGIN, right: sheet.width - 2 * MARGIN };
  const y = top + 12 + sheet.fontSize;
  const x = xOn(scale, clamp(position, from, to));
  const onLimit = position !== 0 && (position <= min || position >= max);
  drawRuler(sheet, scale, y);
  sheet.front.lines(onLimit ? 'pointer is-alarm' : 'pointer is-on', [
    [x - 7, y - 14],
    [x + 7, y - 14],
    [x, y],
  ]);
  const title = onLimit ? `${shortened(name, 12)} on limit` : shortened(name);
  const reading = `${figure(position, decimalsFor(1 / countsPerUnit))} ${unit}`;
  sheet.label(onLimit ? 'alarm' : 'scale', title, column / 2, y - 3);
  sheet.label('reading', reading, column / 2, y - 2 + 1.3 * sheet.fontSize);
}
