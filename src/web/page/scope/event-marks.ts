/** The events in view, as marks above the lanes. A reject or a fault also has a line down through them. */
import type { TwinEvent } from '../../protocol.js';
import { html } from '../dom.js';
import { place } from './controls.js';
import { eventText, isAbnormal } from './format.js';
import type { Session } from './session.js';

/** Events closer than this share of the span have one mark, which stands for the worst of them. */
const SLOTS = 150;

function gather(events: TwinEvent[], slotTicks: number): { event: TwinEvent; others: number }[] {
  const slots = new Map<number, { event: TwinEvent; others: number }>();
  for (const event of events) {
    const key = Math.floor(event.tick / slotTicks);
    const slot = slots.get(key) ?? { event, others: -1 };
    if (isAbnormal(event) && !isAbnormal(slot.event)) slot.event = event;
    slot.others++;
    slots.set(key, slot);
  }
  return [...slots.values()];
}

export function createEventMarks(session: Session): { element: HTMLElement; draw(): void } {
  const element = html('div', { class: 'scope-events' });
  let marks = new Map<string, HTMLElement>();

  function createMark(event: TwinEvent, text: string, isFork: boolean): HTMLElement {
    const mark = html('button', { type: 'button', tabindex: -1, title: text, 'aria-label': text });
    mark.classList.toggle('scope-abnormal', isAbnormal(event));
    mark.classList.toggle('scope-forked', isFork);
    mark.addEventListener('pointerdown', (press) => press.stopPropagation());
    mark.addEventListener('click', () => {
      session.scrubTo(event.tick, false);
      session.say(text, isAbnormal(event) && !isFork);
    });
    return element.appendChild(mark);
  }

  function draw(): void {
    const { range, spanTicks } = session;
    const kept = new Map<string, HTMLElement>();
    for (const tape of [session.tape, session.fork])
      for (const { event, others } of gather(tape?.eventsIn(range) ?? [], spanTicks / SLOTS)) {
        const isFork = tape === session.fork;
        const text = `${isFork ? 'What-if, ' : ''}${eventText(event)}${others > 0 ? ` (and ${others} more)` : ''}`;
        const mark = marks.get(text) ?? createMark(event, text, isFork);
        place(mark, (event.tick - range.from) / spanTicks);
        kept.set(text, mark);
      }
    for (const [text, mark] of marks) if (!kept.has(text)) mark.remove();
    marks = kept;
  }

  return { element, draw };
}
