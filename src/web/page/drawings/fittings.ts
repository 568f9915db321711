/** What many parts have: wheels, sensors, and carriages on rails. */
import type { Layout } from '../../protocol.js';
import { type Lane, NAME_ROW, positionOf } from './drawer.js';
import type { Point } from './pen.js';
import { shortened } from './sheet.js';

/** On a circle, from its bottom, the way that it turns when it rolls on top of material that moves to the right. */
export function around([x, y]: Point, radius: number, turns: number): Point {
  const angle = 2 * Math.PI * (turns % 1);
  return [x + radius * Math.sin(angle), y + radius * Math.cos(angle)];
}

/** A wheel whose rim has moved by `travel`, in the twin's unit. */
export function drawWheel({ sheet, pixels }: Lane, centre: Point, radius: number, travel: number): void {
  const turns = (travel * pixels) / (2 * Math.PI * radius);
  sheet.front.circle('body', ...centre, radius);
  sheet.front.lines('thin', [centre, around(centre, radius, turns)]);
  sheet.front.circle('solid', ...centre, 2.5);
}

/** It turns by what the encoder counts. A twin does not say where it is, so it stands at the upstream end. */
export function drawMeasuringWheel(lane: Lane, master: string, surfaceY: number): void {
  const settings = lane.frame.layout.masters[master];
  const counted = lane.frame.tick.masters.find(({ name }) => name === master);
  if (settings?.type !== 'encoder' || !counted) return;
  const travel = ((settings.reversed ? -1 : 1) * counted.position) / settings.countsPerUnit;
  drawWheel(lane, [lane.left + 26, surfaceY - 17], 17, travel);
  lane.sheet.label('name', `wheel ${settings.port}`, lane.left + 26, surfaceY - 44);
}

/** Filled while its input is on. The tick has only `in1` to `in32`, so any other goes by what the sensor sees. */
export function drawSensor({ sheet, frame }: Lane, [x, y]: Point, input: string, sees: boolean): void {
  const number = /^in(\d+)$/.exec(input)?.[1];
  const on = number ? ((frame.tick.inputs >>> (Number(number) - 1)) & 1) === 1 : sees;
  sheet.front.box('body', x - 7, y - 7, x + 7, y + 7, 3);
  sheet.front.circle(on ? 'lamp is-on' : 'lamp', x, y, 3.5);
}

/** The ends of a carriage's way. Where it has no limit switch, `reach` is assumed. */
export function wayOf(layout: Layout, carriage: string | undefined, reach: number): [number, number] {
  if (carriage === undefined) return [0, 0];
  const { min = 0, max = reach } = layout.axes[carriage]?.travel ?? {};
  return [min, max];
}

/** Rails and limit switches for a tool that is `offset` along its carriage. */
export function drawRails(lane: Lane, carriage: string, offset: number, heights: number[]): void {
  const { sheet } = lane;
  const { min, max } = lane.frame.layout.axes[carriage]?.travel ?? {};
  const position = positionOf(lane, carriage);
  const [left, right] = [lane.x(offset + (min ?? -Infinity)), lane.x(offset + (max ?? Infinity))];
  for (const y of heights) sheet.back.level('rail', left - 14, right + 14, y);
  for (const [limit, x, side] of [
    [min, left, -1],
    [max, right, 1],
  ] as const) {
    if (limit === undefined) continue;
    const reached = limit !== 0 && side * (position - limit) >= 0;
    const y = heights[0] - 5;
    sheet.front.lines(reached ? 'limit is-alarm' : 'limit', [
      [x - 5, y - 9],
      [x + 5, y - 9],
      [x, y],
    ]);
    if (reached) sheet.label('alarm', 'on limit', x, NAME_ROW);
  }
  if (!lane.shows(offset + position))
    sheet.label('warning', `${shortened(carriage)} out of sight`, lane.x(offset + position), NAME_ROW);
  else sheet.label('name', shortened(carriage), lane.x(offset + position), NAME_ROW);
}
