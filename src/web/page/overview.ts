/** Every line at a glance. */
import { html, setText } from './dom.js';
import { createDrawing } from './drawings/drawing.js';
import { clock } from './format.js';
import type { Line } from './line.js';
import { createKeyFigures } from './panels/key-figures.js';
import { createState } from './panels/state.js';
import type { Screen } from './screen.js';

export const addressOf = (name: string): string => `#${new URLSearchParams({ line: name })}`;

function createCard(line: Line): Omit<Screen, 'title'> {
  const { name, description } = line.view.twin;
  const state = createState(line);
  const figures = createKeyFigures(line, { compact: true });
  const drawing = createDrawing(line.view, { compact: true });
  const alarm = html('p', { class: 'latest-alarm' });
  const element = html(
    'article',
    { class: 'card panel', 'aria-label': name },
    html(
      'header',
      {},
      html('h2', {}, html('a', { href: addressOf(name) }, name)),
      state.element,
      html('p', { class: 'description' }, description),
    ),
    figures.element,
    html('div', { class: 'picture value' }, drawing.element),
    alarm,
  );
  return {
    element,
    draw: () => line.latest && drawing.draw(line.latest.frame),
    write() {
      if (!line.latest) return;
      const { frame } = line.latest;
      const tone = state.write(frame, false);
      element.dataset.state = tone;
      figures.write(frame, false);
      const latest = line.alarm;
      setText(alarm, latest ? `Latest alarm, at ${clock(latest.time)}: ${latest.message}` : 'No alarms');
      alarm.dataset.tone = latest && tone === 'alarm' ? 'alarm' : 'normal';
    },
  };
}

/** `missing` is a line that the address names and the server does not run. */
export function createOverview(lines: Line[], missing: string | undefined): Screen {
  const cards = lines.map(createCard);
  return {
    title: 'Overview',
    element: html(
      'div',
      { class: 'overview' },
      html('h1', { class: 'unseen' }, 'Overview'),
      missing !== undefined && html('p', { class: 'panel' }, `This server runs no line called ${missing}.`),
      ...cards.map(({ element }) => element),
    ),
    draw() {
      for (const card of cards) card.draw();
    },
    write() {
      for (const card of cards) card.write();
    },
  };
}
