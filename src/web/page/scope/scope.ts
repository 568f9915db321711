/** The stacked lanes over one time axis, under one surface that takes the gestures and carries the marks. */
import { html, setText } from '../dom.js';
import type { Lane } from './channels.js';
import { place } from './controls.js';
import { createCursors } from './cursors.js';
import { createEventMarks } from './event-marks.js';
import { TICKS_PER_SECOND } from './format.js';
import { GESTURES, listenToGestures } from './gestures.js';
import { createLaneRow, type LaneRow } from './lane-row.js';
import type { Session } from './session.js';

const GRID_STEPS_TICKS = [1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000];
const LABEL_PIXELS = 80;
const MOST_LABELS = 21;

export function createScope(lanes: Lane[], session: Session): { element: HTMLElement; rows: LaneRow[]; draw(): void } {
  const rows = lanes.map((lane) => createLaneRow(lane, session));
  const marks = createEventMarks(session);
  const instant = html('div', { class: 'scope-instant', hidden: true });
  const labels = Array.from({ length: MOST_LABELS }, () => html('span', { hidden: true }));
  const surface = html(
    'div',
    { class: 'scope-surface', role: 'group', tabindex: 0, 'aria-label': 'Scope', 'aria-description': GESTURES },
    marks.element,
    instant,
    html('div', { class: 'scope-axis', 'aria-hidden': 'true' }, ...labels),
  );
  const cursors = createCursors(session, surface);
  listenToGestures(surface, session);
  const element = html('div', { class: 'scope-lanes' }, surface, cursors.heading, ...rows.map((row) => row.element));

  function drawAxis(): number[] {
    const { range, spanTicks } = session;
    const room = Math.min(MOST_LABELS - 1, surface.clientWidth / LABEL_PIXELS);
    const step = GRID_STEPS_TICKS.find((ticks) => spanTicks / ticks <= room) ?? spanTicks / 2;
    const ticks = labels.map((_, count) => (Math.ceil(range.from / step) + count) * step);
    const decimals = step >= TICKS_PER_SECOND ? 0 : step >= 50 ? 1 : step >= 5 ? 2 : 3;
    for (const [count, label] of labels.entries()) {
      place(label, (ticks[count] - range.from) / spanTicks);
      setText(label, `${(ticks[count] / TICKS_PER_SECOND).toFixed(decimals)} s`);
    }
    return ticks.filter((tick) => tick <= range.to);
  }

  function draw(): void {
    element.classList.toggle('scope-measuring', session.cursors !== null);
    const gridTicks = drawAxis();
    for (const row of rows) row.draw(gridTicks);
    marks.draw();
    cursors.draw();
    place(instant, session.instant === null ? -1 : (session.instant - session.range.from) / session.spanTicks);
  }

  return { element, rows, draw };
}
