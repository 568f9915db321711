/** What has happened up to the instant shown, the newest first. */
import { html } from '../dom.js';
import { clock } from '../format.js';
import type { Entry, Line } from '../line.js';
import { type Panel, panel } from './panel.js';

const MOST_ROWS = 50;

const row = ({ time, label, message, tone }: Entry): HTMLElement =>
  html(
    'li',
    {},
    html('time', {}, clock(time, true)),
    html('b', { 'data-tone': tone }, label),
    html('span', {}, message),
  );

export function createEvents(line: Line): Panel {
  const list = html('ol', { class: 'scrolls', tabindex: 0, 'aria-label': 'Latest events' });
  let shown: Entry[] | undefined;
  return {
    element: panel('events value', 'Events', list),
    write({ tick }) {
      const entries = line.entries.filter((entry) => entry.tick <= tick.tick).slice(-MOST_ROWS);
      if (shown?.length === entries.length && shown.every((entry, index) => entry === entries[index])) return;
      shown = entries;
      list.replaceChildren(...entries.toReversed().map(row));
      if (entries.length === 0) list.append(html('li', { class: 'empty' }, 'None to show'));
    },
  };
}
