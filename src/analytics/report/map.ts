/** Labelled strips, one above the other, each shaded along the x axis. */
import { CHARACTER_WIDTH, type Frame, frame, type Key, shortened } from './frame.js';
import { type Html, html } from './html.js';

export interface Span {
  from: number;
  to: number;
  style: string;
}

export interface StripMap extends Frame {
  /** The first is drawn lowest. */
  strips: readonly { label: string; spans: readonly Span[] }[];
  keys: readonly Key[];
}

/** Each value holds halfway to its neighbours, and neighbours of one style are joined. */
export function spansOf(xs: readonly number[], styleAt: (index: number) => string): Span[] {
  const spans: Span[] = [];
  for (const [at, x] of xs.entries()) {
    const [last, style, to] = [spans.at(-1), styleAt(at), (x + (xs[at + 1] ?? x)) / 2];
    if (last?.style === style) last.to = to;
    else spans.push({ from: last?.to ?? x, to, style });
  }
  return spans;
}

export function stripMap(spec: StripMap): Html {
  const { strips, keys } = spec;
  const pitch = Math.min(24, 420 / strips.length);
  const height = Math.round(pitch * strips.length);
  const every = Math.ceil(17 / pitch);
  const labels = strips.map(({ label }, at) => (at % every === 0 ? shortened(label, 42) : ''));
  const left = 12 + labels.reduce((most, { length }) => Math.max(most, length), 6) * CHARACTER_WIDTH;
  return frame(spec, {
    left,
    height,
    keys,
    xValues: strips.flatMap(({ spans }) => spans.flatMap(({ from, to }) => [from, to])),
    draw: (x) =>
      strips.map(({ spans }, at) => {
        const top = height - (at + 1) * pitch;
        const cells = spans.map(
          ({ from, to, style }) =>
            html`<rect class="cell ${style}" x="${x.at(from)}" y="${top.toFixed(2)}" width="${Math.max(1, x.at(to) - x.at(from)).toFixed(1)}" height="${(pitch > 8 ? pitch - 1 : pitch).toFixed(2)}"/>`,
        );
        return [
          cells,
          labels[at] &&
            html`<text class="y" x="${left - 8}" y="${(top + pitch / 2 + 4).toFixed(1)}">${labels[at]}</text>`,
        ];
      }),
  });
}
