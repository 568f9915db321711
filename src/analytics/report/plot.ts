/** Lines, with bands about them and shaded ranges behind them. */
import { boxKey, CHARACTER_WIDTH, type Frame, frame, type Key, RIGHT } from './frame.js';
import { type Html, html } from './html.js';
import { type Scale, scaleOf } from './scale.js';
import { exact } from './words.js';

export interface Point {
  x: number;
  /** Null breaks the line. */
  y: number | null;
  band?: [number, number];
  /** The class of its dot, if it has one. */
  dot?: string;
}

export interface Series {
  label?: string;
  style: string;
  points: readonly Point[];
}

export interface Plot extends Frame {
  series: readonly Series[];
  /** Values that the y axis takes in, whatever the series hold. */
  yIncludes?: readonly number[];
  failing?: readonly [number, number][];
  keys?: readonly Key[];
  height?: number;
}

const LEFT = 60;

/** The unbroken runs of items that pass the test. */
export function runsOf<Item>(items: readonly Item[], test: (item: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const [at, item] of items.entries()) {
    if (!test(item)) continue;
    if (at > 0 && test(items[at - 1])) runs[runs.length - 1].push(item);
    else runs.push([item]);
  }
  return runs;
}

function drawSeries({ style, points }: Series, x: Scale, y: Scale): Record<'bands' | 'line' | 'dots', Html[]> {
  const path = (pairs: number[][]): string =>
    `M${pairs
      .map(([a, b]) => `${x.at(a)} ${y.at(b)}`)
      .filter((pair, at, all) => pair !== all[at - 1])
      .join('L')}`;
  const edge = (run: Point[], side: number): number[][] => run.map((point) => [point.x, point.band?.[side] ?? 0]);
  return {
    bands: runsOf(points, ({ band }) => band !== undefined).map(
      (run) => html`<path class="band" d="${path([...edge(run, 0), ...edge(run, 1).reverse()])}Z"/>`,
    ),
    line: runsOf(points, (point) => point.y !== null).map(
      (run) => html`<path class="line ${style}" d="${path(run.map((point) => [point.x, point.y ?? 0]))}"/>`,
    ),
    dots: points.flatMap((point) =>
      point.dot && point.y !== null
        ? html`<circle class="${point.dot}" cx="${x.at(point.x)}" cy="${y.at(point.y)}" r="3"/>`
        : [],
    ),
  };
}

export function plot(spec: Plot): Html {
  const { series, yIncludes = [0], failing = [], keys = [], height = 170 } = spec;
  const points = series.flatMap((each) => each.points);
  const y = scaleOf(
    [...yIncludes, ...points.flatMap((point) => [point.y ?? Number.NaN, ...(point.band ?? [])])],
    height,
    0,
    height / 36,
  );
  const left = Math.max(LEFT, ...y.ticks.map((tick) => exact(tick).length * CHARACTER_WIDTH + 10));
  const lineKeys = series.flatMap(({ label, style }) =>
    label ? { label, sample: html`<path class="line ${style}" d="M0 6H26"/>` } : [],
  );
  return frame(spec, {
    left,
    height,
    xValues: points.map((point) => point.x),
    keys: [...lineKeys, ...keys, ...(failing.length > 0 ? [boxKey('Fails', 'failing')] : [])],
    draw(x) {
      const drawn = series.map((each) => drawSeries(each, x, y));
      return [
        failing.map(
          ([from, to]) =>
            html`<rect class="failing" x="${x.at(from)}" width="${Math.max(1, x.at(to) - x.at(from)).toFixed(1)}" height="${height}"/>`,
        ),
        y.ticks.map(
          (tick) =>
            html`<path class="grid" d="M${left} ${y.at(tick)}H${RIGHT}"/><text class="y" x="${left - 8}" y="${y.at(tick) + 4}">${exact(tick)}</text>`,
        ),
        drawn.map(({ bands }) => bands),
        drawn.map(({ line }) => line),
        drawn.map(({ dots }) => dots),
      ];
    },
  });
}
