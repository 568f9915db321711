/** Yield and output against the varied value: lines for a few combinations, and a map for many. */
import type { SweepRow } from '../sweep/row.js';
import type { SweepResult } from '../sweep/sweep.js';
import { boxKey, type Frame, type Key, type Mark } from './frame.js';
import { type Group, groupsAlong, mainParameter } from './groups.js';
import { type Content, type Html, html, note, section } from './html.js';
import { spansOf, stripMap } from './map.js';
import { type Point, plot } from './plot.js';
import { extent, scaleOf } from './scale.js';
import { axisTitle, exact, setting, settings } from './words.js';

const MOST_SERIES = 4;
const MOST_DOTS = 80;

interface Measure {
  title: string;
  read(row: SweepRow): Pick<Point, 'y' | 'band'>;
  yIncludes?: number[];
}

const YIELD: Measure = {
  title: 'Yield (%)',
  read: ({ yield: share, yieldLow: low, yieldHigh: high }) => ({
    y: share === null ? null : share * 100,
    band: low === null || high === null ? undefined : [low * 100, high * 100],
  }),
  yIncludes: [100, 90],
};
const OUTPUT: Measure = { title: 'Good parts an hour', read: (row) => ({ y: row.goodPerHour }) };
const PASSING: Measure = {
  title: 'Runs that pass (%)',
  read: ({ runs, failedRuns }) => ({ y: 100 * (1 - failedRuns / runs) }),
  yIncludes: [0, 100],
};
const MARGIN: Measure = {
  title: 'Left of the tightest limit (%)',
  read: ({ margins }) => ({ y: margins.length > 0 ? margins[0].margin * 100 : null }),
};
const FAILING_DOT: Key = { label: 'Fails', sample: html`<circle class="fails" cx="18" cy="6" r="3"/>` };

function marksOf(result: SweepResult, name: string, isAlone: boolean): Mark[] {
  const { limit, parameters, rows } = result;
  const [low, high] = extent(rows.map(({ set }) => set[name]));
  const now = parameters[name]?.value;
  const marks: Mark[] = [];
  // A setting far outside the range would squeeze the curves into a corner.
  const reach = (high - low) / 2;
  if (now >= low - reach && now <= high + reach)
    marks.push({ x: now, label: `Today ${setting(result, name, now)}`, style: 'reference' });
  const own = isAlone ? (result.limits?.[0] ?? limit) : limit;
  if (own?.outcome === 'found' && own.value !== null) {
    const label = `${isAlone ? 'Limit' : 'Limit as set today'} ${setting(result, name, own.value)}`;
    marks.push({ x: own.value, label, style: 'limit' });
  }
  return marks;
}

function lines(result: SweepResult, name: string, groups: Group[], base: Omit<Frame, 'title'>, measure: Measure): Html {
  const isAlone = groups.length === 1;
  const series = groups.map(({ set, rows }, at) => ({
    label: settings(result, set),
    style: `series${at}`,
    points: rows.map((row): Point => {
      const hasDot = rows.length <= MOST_DOTS || !(isAlone || row.passed);
      return { x: row.set[name], ...measure.read(row), dot: hasDot ? (row.passed ? 'passes' : 'fails') : undefined };
    }),
  }));
  const [{ rows }] = groups;
  const spans = spansOf(
    rows.map(({ set }) => set[name]),
    (at) => (isAlone && !rows[at].passed ? 'fails' : ''),
  );
  const keys = [
    ...(measure === YIELD ? [boxKey('95% confidence', 'band')] : []),
    ...(!isAlone && result.rows.some(({ passed }) => !passed) ? [FAILING_DOT] : []),
  ];
  const failing = spans.filter(({ style }) => style).map(({ from, to }): [number, number] => [from, to]);
  return plot({ ...base, title: measure.title, yIncludes: measure.yIncludes, series, keys, failing });
}

function map(result: SweepResult, name: string, groups: Group[], base: Omit<Frame, 'title'>): Html {
  const rates = result.rows.flatMap(({ passed, goodPerHour, parts }) =>
    passed && parts > 0 ? (goodPerHour ?? []) : [],
  );
  const edges = rates.length > 0 ? scaleOf(rates, 0, 1, 3).ticks : [];
  const shadeOf = ({ passed, goodPerHour }: SweepRow): string => {
    if (!passed) return 'fails';
    if (edges.length === 0 || goodPerHour === null) return 'unrated';
    return `shade${edges.slice(1, -1).filter((edge) => goodPerHour >= edge).length}`;
  };
  const used = new Set(result.rows.map(shadeOf));
  const keys = [
    ...edges.slice(1).map((edge, at) => [`${exact(edges[at])} to ${exact(edge)}`, `shade${at}`]),
    ['Passes', 'unrated'],
    ['Fails', 'fails'],
  ].flatMap(([label, style]) => (used.has(style) ? boxKey(label, `cell ${style}`) : []));
  const strips = groups.map(({ set, rows }) => ({
    label: settings(result, set),
    spans: spansOf(
      rows.map((row) => row.set[name]),
      (at) => shadeOf(rows[at]),
    ),
  }));
  return stripMap({ ...base, title: edges.length > 0 ? OUTPUT.title : 'Where it passes', strips, keys });
}

export function curves(result: SweepResult): Content {
  const name = mainParameter(result);
  if (!name || result.rows.length < 2) return null;
  const groups = groupsAlong(result, name);
  const base = { xTitle: axisTitle(result, name), marks: marksOf(result, name, groups.length === 1) };
  const wanted = result.rows.some(({ parts }) => parts > 0) ? [YIELD, OUTPUT] : [PASSING, MARGIN];
  const measures = wanted.filter(({ read }) => result.rows.some((row) => read(row).y !== null));
  const isMap = groups.length > MOST_SERIES;
  const isShaded = isMap || (groups.length === 1 && result.rows.some(({ passed }) => !passed));
  return section(
    'Across the range',
    isMap ? map(result, name, groups, base) : measures.map((measure) => lines(result, name, groups, base, measure)),
    note([
      !isMap &&
        measures.includes(YIELD) &&
        'Yield is the share of parts that are good, so a run that stops on a fault can fail with a high yield. Its band is wide where few parts were made. ',
      isShaded && 'Shading reaches halfway to the next value that was tried.',
    ]),
  );
}
