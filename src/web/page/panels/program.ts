/** The program, with the line that is being run or waited on. */
import type { TwinView } from '../../protocol.js';
import { html, setText } from '../dom.js';
import { type Panel, panel } from './panel.js';

export function createProgram({ program }: TwinView): Panel {
  const rows = program.lines.map((text) => html('li', {}, text));
  const listing = html('ol', { class: 'scrolls', tabindex: 0, 'aria-label': 'Listing' }, ...rows);
  const place = html('span', { class: 'aside' });
  const file = program.file.split(/[\\/]/).at(-1);
  let current: HTMLElement | undefined;
  return {
    element: panel('program value', 'Program', place, listing),
    write({ tick }) {
      setText(place, tick.line === 0 ? `${file}, ended` : `${file}, line ${tick.line}`);
      const row = rows[tick.line - 1];
      if (row !== current) {
        current?.removeAttribute('aria-current');
        row?.setAttribute('aria-current', 'step');
        current = row;
      }
      // The listing stays put for someone who is reading it.
      if (!row || listing.matches(':hover, :focus')) return;
      const top = row.offsetTop - listing.scrollTop;
      if (top < 0 || top + row.offsetHeight > listing.clientHeight)
        listing.scrollTop = row.offsetTop - listing.clientHeight / 3;
    },
  };
}
