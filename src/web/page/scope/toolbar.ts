/** Pause, the time span, the cursors, the choice of lanes, and the way into a what-if. */
import { button, html, setText } from '../dom.js';
import { toggleCursors } from './cursors.js';
import { spanText } from './format.js';
import type { LaneRow } from './lane-row.js';
import { type Session, SPANS_TICKS } from './session.js';

function laneChoice({ lane, element }: LaneRow, session: Session): HTMLElement {
  const box = html('input', { type: 'checkbox', checked: !element.hidden });
  box.addEventListener('change', () => {
    element.hidden = !box.checked;
    session.changed();
  });
  return html('label', {}, box, lane.name);
}

export function createToolbar(
  session: Session,
  rows: LaneRow[],
  whatIfForm: HTMLElement,
): { element: HTMLElement; draw(): void } {
  const state = html('span', { class: 'scope-state' });
  const pause = button('Pause', () => (session.isLive ? session.pause() : session.goLive()));
  pause.className = 'scope-pause';
  const spans = SPANS_TICKS.map((value) => html('option', { value }, spanText(value)));
  const span = html('select', { 'aria-label': 'Time span' }, ...spans);
  span.addEventListener('change', () => session.zoomTo(Number(span.value)));
  const cursors = button('Cursors', () => toggleCursors(session));
  const whatIf = button('What if…', () => {
    whatIfForm.hidden = !whatIfForm.hidden;
    session.fork = null;
    // With no instant picked, the fork covers what is on the screen.
    if (!whatIfForm.hidden && session.instant === null) session.scrubTo(session.range.from, false);
    session.changed();
  });
  const element = html(
    'div',
    { class: 'scope-toolbar' },
    html('h2', {}, 'Scope'),
    state,
    pause,
    button('−', () => session.zoomBy(1), 'Zoom out'),
    span,
    button('+', () => session.zoomBy(-1), 'Zoom in'),
    cursors,
    html(
      'div',
      { class: 'scope-choices', role: 'group', 'aria-label': 'Channels' },
      ...rows.map((row) => laneChoice(row, session)),
    ),
    whatIf,
  );

  function draw(): void {
    if (session.isLive) whatIfForm.hidden = true;
    setText(state, session.isLive ? 'Live' : session.instant === null ? 'Paused' : 'Past');
    setText(pause, session.isLive ? 'Pause' : 'Back to live');
    if (span.value !== String(session.spanTicks)) span.value = String(session.spanTicks);
    cursors.ariaPressed = String(session.cursors !== null);
    whatIf.ariaExpanded = String(!whatIfForm.hidden);
  }

  return { element, draw };
}
