/** A line's moving drawing: a lane for each material, to scale along the line, and gauges for what is left. */
import type { Frame, TwinView } from '../../protocol.js';
import { svg } from '../dom.js';
import { type Drawer, LANE_HEIGHT, type Lane, type Placement, RULER_Y } from './drawer.js';
import { DRAWERS } from './drawers.js';
import { drawGauge, gaugeHeight, gaugesOf } from './gauges.js';
import { drawRuler, xOn } from './ruler.js';
import { clamp, MARGIN, Sheet } from './sheet.js';

/** Between these widths a drawing keeps its height and the size of its text. Beyond them it is scaled as a whole. */
const NARROWEST = 720;
const WIDEST = 1440;
const COMPACT_WIDTH = 1200;
const PANEL_CHARACTERS = 17;

export interface Drawing {
  element: Element;
  /** Depends on this frame alone, so frames may come in any order. */
  draw(frame: Frame): void;
}

interface Placed extends Placement {
  drawer: Drawer;
  index: number;
}

function placeParts({ layout }: Frame): Placed[] {
  return layout.plant.flatMap((settings, index) => {
    const drawer = DRAWERS[String(settings.type)];
    const placement = drawer?.place(settings as never, layout);
    return drawer && placement ? [{ ...placement, drawer, index }] : [];
  });
}

function drawLane(sheet: Sheet, view: TwinView, frame: Frame, parts: Placed[]): void {
  const covered = parts.flatMap(({ covers }) => covers);
  const [least, most] = [Math.min(...covered), Math.max(...covered)];
  const spare = most > least ? (most - least) / 50 : Math.max(1, Math.abs(most));
  const panel = parts.some(({ panel }) => panel) ? MARGIN + PANEL_CHARACTERS * sheet.fontSize : 0;
  const scale = { from: least - spare, to: most + spare, left: MARGIN, right: sheet.width - MARGIN - panel };
  const done = new Set<string>();
  const lane: Lane = {
    ...scale,
    sheet,
    view,
    frame,
    pixels: (scale.right - scale.left) / (scale.to - scale.from),
    x: (position) => xOn(scale, clamp(position, scale.from, scale.to)),
    shows: (position) => position >= scale.from && position <= scale.to,
    first: (key) => !done.has(key) && Boolean(done.add(key)),
  };
  drawRuler(sheet, scale, RULER_Y, view.twin.unit);
  for (const { drawer, index } of parts)
    drawer.draw(lane, frame.layout.plant[index] as never, frame.parts[index] as never);
}

function setAttribute(element: Element, name: string, value: string): void {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

export function createDrawing(view: TwinView, { compact }: { compact: boolean }): Drawing {
  let width = compact ? COMPACT_WIDTH : WIDEST;
  let latest: Frame | undefined;
  const sheets: Sheet[] = [];
  const element = svg('svg', {
    class: compact ? 'mimic is-compact' : 'mimic',
    role: 'img',
    'aria-label': `Drawing of ${view.twin.name}. ${view.twin.description}`.trim(),
    viewBox: `0 0 ${width} ${LANE_HEIGHT}`,
  });

  const sheetAt = (index: number): Sheet => {
    if (index === sheets.length) {
      sheets.push(new Sheet(compact));
      element.append(sheets[index].element);
      sheets[index].element.setAttribute('transform', `translate(0 ${index * LANE_HEIGHT})`);
    }
    sheets[index].width = width;
    return sheets[index];
  };

  const draw = (frame: Frame): void => {
    latest = frame;
    const parts = placeParts(frame);
    const materials = [...new Set(parts.map(({ material }) => material))];
    for (const [index, name] of materials.entries())
      drawLane(
        sheetAt(index),
        view,
        frame,
        parts.filter(({ material }) => material === name),
      );
    const shown = new Set(parts.flatMap(({ shows }) => shows));
    const gauges = gaugesOf(view, frame).filter(({ name }) => !shown.has(name));
    const sheet = sheetAt(materials.length);
    for (const [row, gauge] of gauges.entries()) drawGauge(sheet, gauge, row * gaugeHeight(sheet));
    const height = materials.length * LANE_HEIGHT + gauges.length * gaugeHeight(sheet);
    if (height === 0) sheet.label('scale', 'This twin has no axes or plant to draw.', width / 2, 36);
    for (const each of sheets) each.finish();
    setAttribute(element, 'viewBox', `0 0 ${width} ${height || gaugeHeight(sheet)}`);
  };

  const fit = ([{ contentRect }]: ResizeObserverEntry[]): void => {
    const fitting = clamp(Math.round(contentRect.width), NARROWEST, WIDEST);
    if (contentRect.width === 0 || fitting === width) return;
    width = fitting;
    // Drawing changes the height, which must not happen while sizes are being reported.
    requestAnimationFrame(() => latest && draw(latest));
  };
  if (!compact) new ResizeObserver(fit).observe(element);
  return { element, draw };
}
