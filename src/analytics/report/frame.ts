/** What every plot has: its x axis, the labelled marks on that, and a caption with a key. */
import { type Content, type Html, html } from './html.js';
import { type Scale, scaleOf } from './scale.js';
import { exact } from './words.js';

const WIDTH = 760;
export const RIGHT = WIDTH - 24;
/** No font is embedded, so this allows for a wide one. */
export const CHARACTER_WIDTH = 7;
const LANE_HEIGHT = 16;

export interface Mark {
  x: number;
  label: string;
  style: 'limit' | 'reference' | 'failure';
}

export interface Key {
  label: string;
  /** Drawn in a box 26 wide and 12 high. */
  sample: Html;
}

export interface Frame {
  title: string;
  xTitle: string;
  marks?: readonly Mark[];
}

export interface Area {
  left: number;
  height: number;
  xValues: readonly number[];
  keys: readonly Key[];
  /** Between y = 0 at the top and `height`. */
  draw(x: Scale): Content;
}

export function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

export function boxKey(label: string, style: string): Key {
  return { label, sample: html`<rect class="${style}" width="26" height="12"/>` };
}

/** A label that would touch another goes one lane higher. */
function drawMarks(marks: readonly Mark[], x: Scale, height: number): { lanes: number; drawn: Html[] } {
  const laneEnds: number[] = [];
  const drawn = [...marks]
    .sort((a, b) => a.x - b.x)
    .map(({ x: value, label, style }, index) => {
      const [at, text] = [x.at(value), shortened(label, 40)];
      const width = text.length * CHARACTER_WIDTH;
      // The first label points left and the others right, so that two close marks share a lane.
      const start = Math.max(0, Math.min(WIDTH - width, index === 0 ? at - width : at));
      const free = laneEnds.findIndex((end) => end <= start);
      const lane = free < 0 ? laneEnds.length : free;
      laneEnds[lane] = start + width;
      const y = -9 - lane * LANE_HEIGHT;
      const [anchor, textX] = index === 0 && start > 0 ? ['end', start + width - 4] : ['start', start + 4];
      const top = start < at - 1 && start + width > at + 1 ? y + 4 : y - 9;
      return html`<g class="mark ${style}"><line x1="${at}" x2="${at}" y1="${top}" y2="${height}"/><text x="${textX}" y="${y}" text-anchor="${anchor}">${text}</text></g>`;
    });
  return { lanes: laneEnds.length, drawn };
}

export function frame({ title, xTitle, marks = [] }: Frame, { left, height, xValues, keys, draw }: Area): Html {
  const x = scaleOf([...xValues, ...marks.map((mark) => mark.x)], left, RIGHT, 8);
  const { lanes, drawn } = drawMarks(marks, x, height);
  const top = 10 + lanes * LANE_HEIGHT;
  const widest = Math.max(...x.ticks.map((tick) => exact(tick).length + 1)) * CHARACTER_WIDTH;
  const every = Math.ceil((widest * (x.ticks.length - 1)) / (RIGHT - left));
  const ticks = x.ticks.map(
    (tick, at) =>
      html`<path class="axis" d="M${x.at(tick)} ${height}v4"/>${at % every === 0 && html`<text class="x" x="${x.at(tick)}" y="${height + 18}">${exact(tick)}</text>`}`,
  );
  const key = keys.map(
    ({ label, sample }) => html`<span><svg width="26" height="12" aria-hidden="true">${sample}</svg>${label}</span>`,
  );
  return html`<figure><figcaption><b>${title}</b>${key}</figcaption>
<svg class="plot" viewBox="0 ${-top} ${WIDTH} ${top + height + 44}" role="img" aria-label="${title} against ${xTitle}">${draw(x)}
<path class="axis" d="M${left} ${height}H${RIGHT}"/>${ticks}<text class="x" x="${(left + RIGHT) / 2}" y="${height + 37}">${shortened(xTitle, 90)}</text>${drawn}</svg></figure>\n`;
}
