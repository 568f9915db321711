import type { Frame } from '../../protocol.js';
import { html } from '../dom.js';

export interface Panel {
  element: HTMLElement;
  write(frame: Frame): void;
}

export const panel = (kind: string, title: string, ...children: (Node | false)[]): HTMLElement =>
  html('section', { class: `panel ${kind}`, 'aria-label': title }, html('h2', {}, title), ...children);
