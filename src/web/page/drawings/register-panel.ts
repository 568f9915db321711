/** The latest register errors, magnified against the tolerance. The newest is at the bottom, by the scale. */
import type { Judged } from '../../../plant/verdict.js';
import { type Lane, NAME_ROW, RULER_Y } from './drawer.js';
import { decimalsFor, figure, xOn } from './ruler.js';
import { clamp, MARGIN } from './sheet.js';

const TOP = 36;
const ROWS = 12;
/** How many tolerances it spans on each side. An error beyond that is an arrow at the edge. */
const REACH = 2;

export function drawRegisterPanel(
  lane: Lane,
  title: string,
  tolerance: number,
  parts: readonly (Judged & { error: number | null })[],
): void {
  const { sheet } = lane;
  const { back, front } = sheet;
  const [left, right] = [lane.right + 2 * MARGIN, sheet.width - MARGIN];
  const scale = { from: -REACH * tolerance, to: REACH * tolerance, left: left + 10, right: right - 10 };
  const middle = xOn(scale, 0);
  back.box('bed', left, TOP, right, RULER_Y, 3);
  back.box('tolerance', xOn(scale, -tolerance), TOP, xOn(scale, tolerance), RULER_Y);
  back.upright('beam', middle, TOP, RULER_Y);
  const limit = String(Number(tolerance.toPrecision(4)));
  const row = RULER_Y + 8 + sheet.fontSize;
  sheet.label('scale', `−${limit}`, xOn(scale, -tolerance), row);
  sheet.label('scale', `+${limit}`, xOn(scale, tolerance), row);
  sheet.label('name', 'behind', left + 28, TOP + 16);
  sheet.label('name', 'ahead', right - 28, TOP + 16);
  const latest = parts.slice(-ROWS).reverse();
  for (const [age, { error, verdict }] of latest.entries()) {
    if (error === null || verdict === 'unjudged') continue;
    const x = xOn(scale, clamp(error, scale.from, scale.to));
    const y = RULER_Y - 12 - 12 * age;
    const back = -6 * Math.sign(error);
    if (Math.abs(error) > scale.to)
      front.lines('cross', [
        [x + back, y - 4],
        [x, y],
        [x + back, y + 4],
      ]);
    else if (verdict === 'reject') front.cross(x, y, 4);
    else front.circle(age === 0 ? 'error is-on' : 'solid', x, y, age === 0 ? 5 : 3);
  }
  const { error = null, verdict, reason } = latest.at(0) ?? {};
  let text = reason ?? title;
  if (verdict === 'unjudged') text = 'not judged';
  else if (error !== null)
    text = `${title} ${error > 0 ? '+' : ''}${figure(error, decimalsFor(tolerance / 100))} ${lane.view.twin.unit}`;
  sheet.label(verdict === 'reject' ? 'alarm' : 'reading', text, middle, NAME_ROW + 4);
}
