/** The scope, the timeline and the what-if of one twin. `showFrame` gets the instant scrubbed to, or null for live. */
import type { Frame, TwinView, Update } from '../../protocol.js';
import { html, setText } from '../dom.js';
import { lanesOf } from './channels.js';
import { GESTURES } from './gestures.js';
import { createScope } from './scope.js';
import { Session } from './session.js';
import { createTimeline } from './timeline.js';
import { createToolbar } from './toolbar.js';
import { createWhatIf } from './what-if.js';

export interface Explorer {
  element: HTMLElement;
  update(update: Update): void;
  destroy(): void;
}

const REFRESH_MILLISECONDS = 2000;

export function createExplorer(view: TwinView, showFrame: (frame: Frame | null) => void): Explorer {
  let request: number | null = null;
  let isDestroyed = false;
  const changed = (): void => {
    if (!isDestroyed) request ??= requestAnimationFrame(draw);
  };
  const lanes = lanesOf(view);
  const channels = lanes.flatMap((lane) => lane.channels);
  const session = new Session(view.twin.name, channels, showFrame, changed);
  const scope = createScope(lanes, session);
  const timeline = createTimeline(session);
  const whatIf = createWhatIf(view, session);
  const toolbar = createToolbar(session, scope.rows, whatIf.element);
  const notice = html('p', { class: 'scope-notice', 'aria-live': 'polite' });
  const element = html(
    'section',
    { class: 'scope', 'aria-label': 'Scope and timeline' },
    toolbar.element,
    html('div', { class: 'scope-body' }, scope.element, whatIf.element),
    notice,
    timeline.element,
  );

  function draw(): void {
    request = null;
    for (const part of [toolbar, whatIf, scope, timeline]) part.draw();
    const isRebuilding = session.instant !== null && session.frame?.tick.tick !== session.instant;
    setText(notice, session.notice.text || (isRebuilding ? 'Rebuilding that instant from the journal…' : GESTURES));
    notice.classList.toggle('scope-abnormal', session.notice.isAbnormal);
  }

  const resizes = new ResizeObserver(changed);
  for (const row of scope.rows) resizes.observe(row.element);
  const scheme = matchMedia('(prefers-color-scheme: dark)');
  scheme.addEventListener('change', changed);
  const refresher = setInterval(() => document.hidden || session.refresh(), REFRESH_MILLISECONDS);

  return {
    element,
    update(update) {
      if (update.twin === view.twin.name && !isDestroyed) session.hear(update);
    },
    destroy() {
      isDestroyed = true;
      session.close();
      clearInterval(refresher);
      if (request !== null) cancelAnimationFrame(request);
      resizes.disconnect();
      scheme.removeEventListener('change', changed);
      for (const row of scope.rows) row.destroy();
      element.remove();
    },
  };
}
