/** Panning, zooming and picking an instant on the scope, by mouse, touch and keyboard. */
import { onKeys, shareAcross } from './controls.js';
import { eventText, isAbnormal } from './format.js';
import type { Session } from './session.js';

const CLICK_PIXELS = 4;
const PINCH_STEP = 1.6;
const WHEEL_STEP_PIXELS = 50;

export const GESTURES =
  'Drag or ← → to pan. Pinch, Ctrl+wheel or + − to zoom. Click to pick an instant. N and P step through events.';

export const tickAt = ({ range, spanTicks }: Session, surface: Element, clientX: number): number =>
  Math.round(range.from + shareAcross(surface, clientX) * spanTicks);

function listenToPointers(surface: HTMLElement, session: Session): void {
  const pointers = new Map<number, number>();
  const spread = (): number => Math.max(...pointers.values()) - Math.min(...pointers.values());
  let grip = { clientX: 0, to: 0, spread: 0, isClick: false };
  const takeGrip = (isClick: boolean): void => {
    grip = { clientX: Math.min(...pointers.values()), to: session.range.to, spread: spread(), isClick };
  };
  surface.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event.clientX);
    takeGrip(pointers.size === 1);
  });
  surface.addEventListener('pointermove', ({ pointerId, clientX }) => {
    if (!pointers.has(pointerId)) return;
    pointers.set(pointerId, clientX);
    if (pointers.size > 1) {
      const growth = Math.max(spread(), 20) / Math.max(grip.spread, 20);
      if (growth < PINCH_STEP && growth > 1 / PINCH_STEP) return;
      session.zoomBy(growth > 1 ? -1 : 1, tickAt(session, surface, Math.min(...pointers.values()) + spread() / 2));
      takeGrip(false);
    } else if (!grip.isClick || Math.abs(clientX - grip.clientX) > CLICK_PIXELS) {
      grip.isClick = false;
      session.panTo(grip.to - ((clientX - grip.clientX) / surface.clientWidth) * session.spanTicks);
    }
  });
  for (const type of ['pointerup', 'pointercancel'] as const)
    surface.addEventListener(type, ({ pointerId, clientX }) => {
      if (!pointers.delete(pointerId)) return;
      if (grip.isClick && type === 'pointerup') session.scrubTo(tickAt(session, surface, clientX), false);
      takeGrip(false);
    });
}

function listenToWheel(surface: HTMLElement, session: Session): void {
  let turnedPixels = 0;
  const turn = (event: WheelEvent): void => {
    // Otherwise the wheel scrolls the page, as it does everywhere else.
    if (!event.ctrlKey && !surface.contains(document.activeElement)) return;
    event.preventDefault();
    turnedPixels += event.deltaY;
    if (Math.abs(turnedPixels) < WHEEL_STEP_PIXELS) return;
    session.zoomBy(Math.sign(turnedPixels), tickAt(session, surface, event.clientX));
    turnedPixels = 0;
  };
  surface.addEventListener('wheel', turn, { passive: false });
}

function stepToEvent(session: Session, direction: 1 | -1): void {
  const { range, instant, tape } = session;
  const ticks = tape.eventsIn(range).map(({ tick }) => tick);
  const beyond = ticks.filter((tick) => instant === null || (tick - instant) * direction > 0);
  const tick = beyond.at(direction > 0 ? 0 : -1);
  if (tick === undefined) {
    session.say(`No ${direction > 0 ? 'later' : 'earlier'} event is in view.`);
    return;
  }
  const events = tape.eventsIn({ from: tick, to: tick });
  session.scrubTo(tick, false);
  session.say(events.map(eventText).join('; '), events.some(isAbnormal));
}

export function listenToGestures(surface: HTMLElement, session: Session): void {
  const pan = (direction: number) => (isShifted: boolean) =>
    session.panTo(session.range.to + direction * Math.ceil(session.spanTicks / (isShifted ? 1 : 10)));
  listenToPointers(surface, session);
  listenToWheel(surface, session);
  onKeys(surface, {
    ArrowLeft: pan(-1),
    ArrowRight: pan(1),
    '+': () => session.zoomBy(-1),
    '=': () => session.zoomBy(-1),
    '-': () => session.zoomBy(1),
    ' ': () => (session.isLive ? session.pause() : session.goLive()),
    n: () => stepToEvent(session, 1),
    p: () => stepToEvent(session, -1),
  });
}
