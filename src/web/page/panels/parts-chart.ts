/** The latest parts' errors against the band of the tolerance. */
import type { TwinEvent } from '../../protocol.js';
import { html, svg } from '../dom.js';

export interface Limits {
  lowerLimit: number | null;
  upperLimit: number | null;
}

export interface PartsChart {
  element: HTMLElement;
  write(parts: TwinEvent[], limits: Limits): void;
}

const SLOTS = 20;
/** From the middle, in percent of the height: the wider limit, and where an error that is off the scale is held. */
const LIMIT_PERCENT = 24;
const EDGE_PERCENT = 42;

export function createPartsChart(): PartsChart {
  const chart = svg('svg', { role: 'img' });
  let shown = '';
  return {
    element: html('figure', { class: 'parts-chart' }, html('figcaption', {}, 'Latest parts against tolerance'), chart),
    write(all, { lowerLimit, upperLimit }) {
      const key = `${all.at(-1)?.sequence} ${lowerLimit} ${upperLimit}`;
      if (key === shown) return;
      shown = key;
      const parts = all.slice(-SLOTS);
      const size = Math.max(Math.abs(lowerLimit ?? 0), Math.abs(upperLimit ?? 0)) || 1;
      const heightOf = (error: number): number =>
        50 - Math.max(-EDGE_PERCENT, Math.min(EDGE_PERCENT, (LIMIT_PERCENT * error) / size));
      const top = upperLimit === null ? 0 : heightOf(upperLimit);
      const bottom = lowerLimit === null ? 100 : heightOf(lowerLimit);
      const marks = parts.map(({ good, error, message }, index) => {
        const x = `${(100 * (SLOTS - parts.length + index + 0.5)) / SLOTS}%`;
        const [kind, title] = [good ? 'good' : 'reject', svg('title', {}, message)];
        // A part that could not be measured has no height to stand at.
        if (error === undefined) return svg('line', { class: kind, x1: x, x2: x, y1: '8%', y2: '92%' }, title);
        return svg('circle', { class: kind, cx: x, cy: `${heightOf(error)}%`, r: good ? 3 : 4.5 }, title);
      });
      chart.ariaLabel = `${parts.filter(({ good }) => !good).length} rejects in the latest ${parts.length} parts`;
      chart.replaceChildren(
        svg('rect', { class: 'band', width: '100%', y: `${top}%`, height: `${bottom - top}%` }),
        svg('line', { class: 'target', x2: '100%', y1: '50%', y2: '50%' }),
        ...marks,
      );
    },
  };
}
