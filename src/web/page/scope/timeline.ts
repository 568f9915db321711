/** The whole journal as a bar to scrub along, with its rejects, faults and commands. */
import type { Timeline } from '../../protocol.js';
import { button, html, setText } from '../dom.js';
import { describeSlider, onDrag, onKeys, place, shareAcross, timeField } from './controls.js';
import { findReject } from './find-reject.js';
import { clamp, seconds, TICKS_PER_SECOND } from './format.js';
import { readTick } from './lane-row.js';
import type { Session } from './session.js';

async function stepToReject(session: Session, direction: 1 | -1): Promise<void> {
  const { visit } = session;
  try {
    await session.refresh();
    const from = session.instant ?? (direction > 0 && !session.isLive ? session.range.from : session.range.to + 1);
    const reject = await findReject(session.twin, session.timeline, from, direction);
    if (visit !== session.visit) return;
    if (!reject) return session.say(`The journal holds no ${direction > 0 ? 'later' : 'earlier'} reject.`);
    session.scrubTo(reject.tick);
    session.say(`${seconds(reject.tick)} s, reject: ${reject.message}`, true);
  } catch (error) {
    session.fail(error);
  }
}

function createMark({ tick, kind, count, message }: Timeline['marks'][number], share: number): HTMLElement {
  const title = `${seconds(tick)} s, ${kind}: ${message}${count > 1 ? ` (and ${count - 1} more)` : ''}`;
  const mark = html('i', { class: `scope-${kind}`, title });
  place(mark, share);
  return mark;
}

export function createTimeline(session: Session): { element: HTMLElement; draw(): void } {
  const marks = html('div', { class: 'scope-marks' });
  const inView = html('div', { class: 'scope-in-view' });
  const thumb = html('div', { class: 'scope-thumb' });
  const attributes = { class: 'scope-track', role: 'slider', tabindex: 0, 'aria-label': 'Timeline' };
  const track = html('div', attributes, inView, marks, thumb);
  const [start, end] = [html('span'), html('span')];
  const key = ['reject', 'fault', 'command'].map((kind) =>
    html('span', {}, html('i', { class: `scope-${kind}` }), kind),
  );
  const field = timeField('Instant in seconds', (tick) => session.scrubTo(tick));
  const now = (): number => readTick(session);
  const step = (ticks: number) => (isShifted: boolean) =>
    session.scrubTo(now() + ticks * (isShifted ? 1 : TICKS_PER_SECOND));
  let drawn: Timeline | null = null;

  onDrag(track, (clientX) => {
    const { firstTick, lastTick } = session.timeline;
    session.scrubTo(firstTick + shareAcross(track, clientX) * (lastTick - firstTick));
  });
  onKeys(track, {
    ArrowLeft: step(-1),
    ArrowRight: step(1),
    PageDown: () => session.scrubTo(now() - session.spanTicks),
    PageUp: () => session.scrubTo(now() + session.spanTicks),
    Home: () => session.scrubTo(session.timeline.firstTick),
    End: () => session.goLive(),
  });

  function draw(): void {
    const { timeline, range } = session;
    const { firstTick, lastTick } = timeline;
    const shareOf = (tick: number): number => clamp((tick - firstTick) / Math.max(1, lastTick - firstTick), 0, 1);
    if (drawn !== timeline)
      marks.replaceChildren(...timeline.marks.map((mark) => createMark(mark, shareOf(mark.tick))));
    drawn = timeline;
    setText(start, `${Math.floor(firstTick / TICKS_PER_SECOND)} s`);
    const reading =
      timeline.markedTick === undefined ? '' : `marked up to ${seconds(timeline.markedTick)} s so far, of `;
    setText(end, `${reading}${Math.floor(lastTick / TICKS_PER_SECOND)} s`);
    place(thumb, shareOf(now()));
    place(inView, shareOf(range.from));
    inView.style.width = `${(shareOf(range.to) - shareOf(range.from)) * 100}%`;
    // A slider that changes 20 times a second would never let a screen reader finish.
    describeSlider(track, session.isLive ? lastTick : now(), firstTick, lastTick);
    if (session.isLive) track.ariaValueText = 'live';
    field.show(now());
  }

  const element = html(
    'div',
    { class: 'scope-timeline' },
    html('label', {}, 'Instant', field.element, 's'),
    html('div', { class: 'scope-journal' }, track, html('div', { class: 'scope-key' }, start, ...key, end)),
    button('‹ Reject', () => stepToReject(session, -1), 'Previous reject'),
    button('Reject ›', () => stepToReject(session, 1), 'Next reject'),
  );
  return { element, draw };
}
