import type { Update } from '../protocol.js';

/** The overview, or a line's page. */
export interface Screen {
  element: HTMLElement;
  title: string;
  /** With every update. */
  update?(update: Update): void;
  /** What moves: at most once for each of the browser's frames. */
  draw(): void;
  /** What is read: a few times a second, so that it can be. */
  write(): void;
  destroy?(): void;
}
