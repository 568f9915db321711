/** The two measuring cursors, and the heading of the values with their times. */
import { html, setText } from '../dom.js';
import { describeSlider, onDrag, onKeys, place, timeField } from './controls.js';
import { clamp, seconds } from './format.js';
import { tickAt } from './gestures.js';
import { readTick } from './lane-row.js';
import type { Session } from './session.js';

export function toggleCursors(session: Session): void {
  session.pause();
  const { from, to } = session.range;
  const third = Math.round((Math.min(to, session.latestTick) - from) / 3);
  session.cursors = session.cursors ? null : [from + third, from + 2 * third];
  session.changed();
}

export function createCursors(session: Session, surface: HTMLElement): { heading: HTMLElement; draw(): void } {
  const cursors = ['A', 'B'].map((name, which) => {
    const moveTo = (tick: number): void => {
      if (!session.cursors) return;
      session.cursors[which] = clamp(tick, session.timeline.firstTick, session.latestTick);
      session.reveal(session.cursors[which]);
    };
    const nudge = (ticks: number) => (isShifted: boolean) =>
      moveTo((session.cursors?.[which] ?? 0) + ticks * (isShifted ? Math.ceil(session.spanTicks / 50) : 1));
    const attributes = { class: 'scope-cursor', role: 'slider', tabindex: 0, 'aria-label': `Cursor ${name}` };
    const line = surface.appendChild(html('div', { ...attributes, hidden: true }, html('span', {}, name)));
    onDrag(line, (clientX) => moveTo(tickAt(session, surface, clientX)));
    onKeys(line, { ArrowLeft: nudge(-1), ArrowRight: nudge(1) });
    const field = timeField(`Time of cursor ${name} in seconds`, moveTo);
    return { line, field, cell: html('label', {}, name, field.element) };
  });
  const difference = html('output', { 'aria-label': 'Time from A to B in seconds' });
  const measured = html(
    'div',
    { class: 'scope-times' },
    html('span', {}, 'Time, s'),
    ...cursors.map(({ cell }) => cell),
    html('label', {}, 'B − A', difference),
  );
  const plain = html('div', { class: 'scope-read-at' });

  function draw(): void {
    const { cursors: ticks, range, spanTicks, timeline } = session;
    measured.hidden = !ticks;
    plain.hidden = Boolean(ticks);
    setText(plain, session.isLive ? 'Now' : `At ${seconds(readTick(session))} s`);
    for (const [which, { line, field }] of cursors.entries()) {
      place(line, ticks ? (ticks[which] - range.from) / spanTicks : -1);
      if (!ticks) continue;
      describeSlider(line, ticks[which], timeline.firstTick, session.latestTick);
      field.show(ticks[which]);
    }
    if (ticks) setText(difference, seconds(ticks[1] - ticks[0]));
  }

  return { heading: html('div', { class: 'scope-heading' }, plain, measured), draw };
}
