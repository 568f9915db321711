/** The small controls that the explorer's parts share. */
import { html } from '../dom.js';
import { seconds, TICKS_PER_SECOND } from './format.js';

export interface TimeField {
  element: HTMLInputElement;
  show(tick: number): void;
}

/** Seconds, to the tick. It is not overwritten while someone types in it. */
export function timeField(label: string, enter: (tick: number) => void): TimeField {
  const element = html('input', { type: 'number', step: 1 / TICKS_PER_SECOND, min: 0, 'aria-label': label });
  let isEntered = false;
  element.addEventListener('change', () => {
    isEntered = true;
    if (Number.isFinite(element.valueAsNumber)) enter(Math.round(element.valueAsNumber * TICKS_PER_SECOND));
  });
  return {
    element,
    show(tick) {
      if (isEntered || document.activeElement !== element) element.value = seconds(tick);
      isEntered = false;
    },
  };
}

/** How far across an element a pointer is, from 0 to 1. */
export function shareAcross(element: Element, clientX: number): number {
  const { left, width } = element.getBoundingClientRect();
  return Math.max(0, Math.min(1, (clientX - left) / width));
}

/** Calls `move` from the press until the release, wherever the pointer goes. */
export function onDrag(element: HTMLElement, move: (clientX: number) => void): void {
  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    event.stopPropagation();
    element.setPointerCapture(event.pointerId);
    move(event.clientX);
  });
  element.addEventListener('pointermove', (event) => {
    if (element.hasPointerCapture(event.pointerId)) move(event.clientX);
  });
}

/** Keys with Ctrl, Alt or Meta stay the browser's. */
export function onKeys(element: HTMLElement, actions: Record<string, (isShifted: boolean) => void>): void {
  element.addEventListener('keydown', (event) => {
    const action = actions[event.key];
    if (!action || event.target !== element || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    action(event.shiftKey);
  });
}

export function place(element: HTMLElement, share: number): void {
  element.hidden = !(share >= 0 && share <= 1);
  element.style.left = `${share * 100}%`;
}

export function describeSlider(element: HTMLElement, tick: number, firstTick: number, lastTick: number): void {
  element.ariaValueMin = seconds(firstTick);
  element.ariaValueMax = seconds(lastTick);
  element.ariaValueNow = seconds(tick);
  element.ariaValueText = `${seconds(tick)} s`;
}
