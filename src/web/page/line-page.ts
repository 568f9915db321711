/** One line: as it is now, or as it was at the instant that the explorer has gone back to. */
import type { Frame } from '../protocol.js';
import { html, setText } from './dom.js';
import { createDrawing } from './drawings/drawing.js';
import { clock } from './format.js';
import type { Line } from './line.js';
import { createFaults, createParameters, createSpeed } from './panels/controls.js';
import { createEvents } from './panels/events.js';
import { createKeyFigures } from './panels/key-figures.js';
import { createProgram } from './panels/program.js';
import { createState } from './panels/state.js';
import { createStatus } from './panels/status.js';
import { createExplorer } from './scope/explorer.js';
import type { Screen } from './screen.js';

export function createLinePage(line: Line): Screen {
  const { view } = line;
  let past: Frame | null = null;
  const state = createState(line);
  const figures = createKeyFigures(line, { compact: false });
  const drawing = createDrawing(view, { compact: false });
  const status = createStatus(view);
  const program = createProgram(view);
  const events = createEvents(line);
  const controls = [createSpeed(line), createParameters(line), createFaults(line)];
  const [speed, ...settings] = controls;
  const when = html('span', { class: 'when value' });
  const explorer = createExplorer(view, (frame) => {
    past = frame;
    draw();
    write();
  });
  const element = html(
    'div',
    { class: 'line-page' },
    html(
      'header',
      {},
      html('h1', { title: view.twin.description }, view.twin.name),
      state.element,
      when,
      speed.element,
    ),
    figures.element,
    html(
      'div',
      { class: 'stage' },
      html('section', { class: 'panel picture value', 'aria-label': 'Drawing' }, drawing.element),
      html('div', { class: 'panel value' }, explorer.element),
    ),
    html('div', { class: 'side' }, status.element, program.element, events.element),
    html('div', { class: 'settings' }, ...settings.map((each) => each.element)),
  );

  function draw(): void {
    const frame = past ?? line.latest?.frame;
    if (frame) drawing.draw(frame);
  }

  function write(): void {
    if (!line.latest) return;
    const frame = past ?? line.latest.frame;
    const isPast = past !== null;
    element.classList.toggle('past', isPast);
    setText(when, isPast ? `The past, at ${clock(frame.tick.time, true)}` : `Run time ${clock(frame.tick.time)}`);
    element.dataset.state = state.write(frame, isPast);
    figures.write(frame, isPast);
    for (const panel of [status, program, events]) panel.write(frame);
    for (const control of controls) control.write(line.latest.frame);
  }

  return {
    element,
    title: view.twin.name,
    update: (update) => update.twin === view.twin.name && explorer.update(update),
    draw,
    write,
    destroy: () => explorer.destroy(),
  };
}
