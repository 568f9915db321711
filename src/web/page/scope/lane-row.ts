/** A lane: its name and unit, its plot, and each channel's values now or at the cursors. */
import { html, setText, svg } from '../dom.js';
import type { Lane } from './channels.js';
import { fixed } from './format.js';
import { LanePlot, styleOf } from './lane-plot.js';
import type { Session } from './session.js';

export interface LaneRow {
  lane: Lane;
  element: HTMLElement;
  draw(gridTicks: number[]): void;
  destroy(): void;
}

/** The tick whose values are shown when there are no cursors. */
export const readTick = ({ instant, range, latestTick, isLive, tape }: Session): number => {
  let tick = instant ?? Math.min(range.to, latestTick);
  // A pause early in a run leaves the right of the scope empty.
  while (instant === null && !isLive && tick > range.from && !tape.has(tick)) tick--;
  return tick;
};

export function createLaneRow(lane: Lane, session: Session): LaneRow {
  const readouts = lane.channels.flatMap((channel, place) =>
    [false, true].map((isFork) => {
      const { grey, dash } = styleOf(lane, place);
      const line = svg('line', { x1: 0, x2: 22, y1: 4, y2: 4, 'stroke-dasharray': dash.join(' ') || undefined });
      line.style.stroke = `var(${isFork ? '--what-if' : grey})`;
      const label = isFork ? `${channel.label}, what-if` : channel.label;
      const cells = [html('td'), html('td'), html('td')];
      const swatch = svg('svg', { width: 22, height: 8, 'aria-hidden': 'true' }, line);
      const name = html('th', { scope: 'row', title: label }, swatch, label);
      const row = html('tr', { class: isFork ? 'scope-forked' : undefined, hidden: isFork }, name, ...cells);
      return { channel, isFork, cells, row };
    }),
  );
  const host = html('div', { class: 'scope-plot', 'aria-hidden': 'true' });
  const element = html(
    'div',
    { class: 'scope-lane', hidden: !lane.shownAtFirst },
    html('div', { class: 'scope-lane-name' }, lane.name, html('span', {}, lane.unit)),
    host,
    html('table', { class: 'scope-values', 'aria-label': lane.name }, ...readouts.map(({ row }) => row)),
  );
  const plot = new LanePlot(lane, host);

  function showValues(): void {
    for (const { channel, isFork, cells, row } of readouts) {
      const tape = isFork ? session.fork : session.tape;
      row.hidden = !tape;
      if (!tape) continue;
      const values = (session.cursors ?? [readTick(session)]).map(tape.reader(channel));
      if (session.cursors) values.push(values[1] - values[0]);
      for (const [place, cell] of cells.entries()) {
        cell.hidden = place >= values.length;
        setText(cell, fixed(values[place], lane.decimals));
      }
    }
  }

  return {
    lane,
    element,
    draw(gridTicks) {
      if (element.hidden) return;
      showValues();
      plot.draw(session.range, gridTicks, session.tape, session.fork);
    },
    destroy: () => plot.destroy(),
  };
}
