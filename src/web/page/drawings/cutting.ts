/** A cutting line, seen from above. Nothing carries parts away, so the stock pushes them on. */
import type { CutHistory } from '../../../plant/cut-judge.js';
import type { EdgeSensorSettings } from '../../../plant/edge-sensor.js';
import type { SawSettings, SawState } from '../../../plant/flying-saw.js';
import type { KnifeSettings, KnifeState } from '../../../plant/knife.js';
import type { Layout } from '../../protocol.js';
import { type Drawer, type Lane, NAME_ROW, positionOf, VERDICT_ROW } from './drawer.js';
import { drawMeasuringWheel, drawRails, drawSensor, wayOf } from './fittings.js';
import { decimalsFor, figure } from './ruler.js';
import { clamp, shortened } from './sheet.js';

export const STOCK_TOP = 98;
export const STOCK_BOTTOM = 138;
const RAILS = [44, 168];
const KERF = 1.5;

function drawStock(lane: Lane, stock: string): void {
  if (!lane.first('stock')) return;
  lane.sheet.back.box('bed', lane.left, STOCK_TOP - 5, lane.right, STOCK_BOTTOM + 5, 3);
  lane.sheet.material.box('stock', lane.left, STOCK_TOP, lane.x(positionOf(lane, stock)), STOCK_BOTTOM);
  drawMeasuringWheel(lane, stock, STOCK_TOP);
}

function drawReject({ sheet }: Lane, left: number, right: number, reason: string): void {
  sheet.material.box('reject', left, STOCK_TOP, right, STOCK_BOTTOM);
  if (right - left > 16) sheet.material.cross((left + right) / 2, (STOCK_TOP + STOCK_BOTTOM) / 2);
  sheet.label('alarm', reason, (left + right) / 2, VERDICT_ROW);
}

/** The stock and all that a tool has cut from it. */
export function drawCuts(
  lane: Lane,
  { stock, tolerance }: { stock: string; tolerance: number },
  history: CutHistory,
): void {
  const { sheet } = lane;
  const edge = positionOf(lane, stock);
  const pieces = (history.pieces ?? []).toReversed();
  drawStock(lane, stock);
  const end = edge - (history.last?.most ?? 0);
  if (history.scrapReason) drawReject(lane, lane.left, lane.x(end), `reject: ${history.scrapReason}`);
  for (const { from, to, length, verdict, reason } of pieces) {
    const [left, right] = [lane.x(edge - to), lane.x(edge - from)];
    if (right <= left) continue;
    const size = length === null ? '' : `${figure(length, decimalsFor(tolerance / 10))} ${lane.view.twin.unit}`;
    if (verdict === 'reject')
      drawReject(lane, left, right, size && !sheet.compact ? `${reason}: ${size}` : `${reason}`);
    else if (size) sheet.label('reading', verdict === 'good' ? size : 'not judged', (left + right) / 2, VERDICT_ROW);
  }
  for (const { to } of pieces) {
    const x = lane.x(edge - to);
    if (lane.shows(edge - to)) sheet.material.box('kerf', x - KERF, STOCK_TOP - 1, x + KERF, STOCK_BOTTOM + 1);
  }
}

/** A whole part is in sight beyond the tool, unless that would make the machine too small to read. */
function cuttingSpan(layout: Layout, carriage: string | undefined, at: number, length: number): number[] {
  const [home, end] = wayOf(layout, carriage, length);
  const way = end - home || length;
  return [at + home - 0.45 * way, at + end + clamp(1.1 * length, 0.4 * way, 2.5 * way)];
}

export const flyingSaw: Drawer<SawSettings, SawState> = {
  place: ({ stock, carriage, cross, length }, layout) => ({
    material: stock,
    covers: cuttingSpan(layout, carriage, 0, length),
    shows: [stock, carriage, cross],
  }),
  draw(lane, settings, state) {
    const { front, back } = lane.sheet;
    const { carriage, cross, nearEdge, farEdge } = settings;
    drawCuts(lane, settings, state);
    drawRails(lane, carriage, 0, RAILS);
    const x = lane.x(positionOf(lane, carriage));
    const across = (positionOf(lane, cross) - nearEdge) / (farEdge - nearEdge);
    const tip = clamp(STOCK_TOP + across * (STOCK_BOTTOM - STOCK_TOP), RAILS[0] + 42, RAILS[1] + 8);
    back.box('body carriage', x - 15, RAILS[0], x + 15, RAILS[1]);
    for (const y of RAILS) back.box('solid', x - 22, y - 5, x + 22, y + 5, 3);
    const edge = positionOf(lane, settings.stock);
    if (state.inStock && state.most > 0) {
      const [top, bottom] = state.fromNearEdge ? [STOCK_TOP, tip] : [tip, STOCK_BOTTOM];
      front.box('kerf', lane.x(edge - state.most) - KERF, top, lane.x(edge - state.least) + KERF, bottom);
    }
    front.box('solid', x - 13, tip - 29, x - 2, tip - 13, 2);
    front.box(state.down ? 'blade is-on' : 'blade', x - 2, tip - 42, x + 2, tip, 2);
  },
};

export const knife: Drawer<KnifeSettings, KnifeState> = {
  place: ({ stock, carriage, at, length }, layout) => ({
    material: stock,
    covers: cuttingSpan(layout, carriage, at, length),
    shows: [stock, carriage],
  }),
  draw(lane, settings, state) {
    const { sheet } = lane;
    const { carriage, at, name = 'knife' } = settings;
    const x = lane.x(at + positionOf(lane, carriage));
    drawCuts(lane, settings, state);
    if (carriage === undefined) sheet.label('name', shortened(name), x, NAME_ROW + 12);
    else drawRails(lane, carriage, at, RAILS);
    sheet.back.box('body carriage', x - 10, RAILS[0], x + 10, RAILS[1]);
    for (const y of RAILS) sheet.back.box('solid', x - 16, y - 5, x + 16, y + 5, 3);
    const fired = state.on || state.landsAt >= 0;
    sheet.front.box(fired ? 'blade is-on' : 'blade', x - 2, STOCK_TOP - 14, x + 2, STOCK_BOTTOM + 14, 2);
  },
};

const MATERIAL_KEYS = ['stock', 'belt'];

export const edgeSensor: Drawer<EdgeSensorSettings, null> = {
  place({ watches, at }, layout) {
    const carried = layout.plant.some((part) => MATERIAL_KEYS.some((key) => part[key] === watches));
    return carried || Object.hasOwn(layout.masters, watches)
      ? { material: watches, covers: [at], shows: [] }
      : undefined;
  },
  draw(lane, { watches, at, until = Infinity, input }) {
    const position = positionOf(lane, watches);
    const x = lane.x(at);
    if (!lane.frame.layout.plant.some(({ belt }) => belt === watches)) drawStock(lane, watches);
    lane.sheet.front.upright('beam', x, STOCK_TOP - 14, STOCK_BOTTOM + 5);
    drawSensor(lane, [x, STOCK_TOP - 21], input, position >= at && position < until);
    lane.sheet.label('name', input, x, STOCK_TOP - 35);
  },
};
