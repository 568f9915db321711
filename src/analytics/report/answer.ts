/** The result in plain words, for a reader who goes no further. */
import { TRACE_SPEED } from '../sweep/job.js';
import type { Limit } from '../sweep/limit.js';
import type { SweepRow } from '../sweep/row.js';
import type { SweepResult } from '../sweep/sweep.js';
import { makesParts, today } from './groups.js';
import { type Html, html } from './html.js';
import { counted, exact, percent, rate, setting, settings } from './words.js';

interface Answer {
  headline: string;
  /** A label, a figure and a remark. */
  tiles: [string, string, string][];
  /** A label and a sentence or two. */
  findings: [string, string][];
}

const MOST_RANGES = 4;

/** Today's setting, and the output of another against it. */
function outputTiles(result: SweepResult, goodPerHour: number | null, where: string): Answer['tiles'] {
  if (!makesParts(result)) return [];
  const now = today(result);
  const tiles: Answer['tiles'] = [];
  const about = now?.isEstimate ? 'about ' : '';
  if (goodPerHour !== null) {
    const change = now?.goodPerHour ? Math.round((goodPerHour / now.goodPerHour - 1) * 100) : null;
    const against = change
      ? `${about}${exact(Math.abs(change))}% ${change > 0 ? 'more' : 'fewer'} than today`
      : 'much the same as today';
    tiles.push([`Good parts an hour ${where}`, rate(goodPerHour), change === null ? '' : against]);
  }
  if (now?.goodPerHour != null) {
    const set = Object.fromEntries(result.varied.map((name) => [name, result.parameters[name]?.value]));
    const remark = now.isEstimate ? ', read between two runs' : now.passed ? '' : ', which fails';
    tiles.push(['Good parts an hour today', about + rate(now.goodPerHour), `at ${settings(result, set)}${remark}`]);
  }
  return tiles;
}

function ofSearch(result: SweepResult, limit: Limit): Answer {
  const { parameter, value, failsAt, safeValue, failingBelow, failure, levers } = limit;
  const at = (each: number): string => setting(result, parameter, each);
  const now = result.parameters[parameter]?.value;
  const findings: Answer['findings'] = [];
  if (result.limits)
    findings.push([
      'Other settings',
      "This is with the other settings as they are today. Each combination's own limit is listed below.",
    ]);
  if (value === null) {
    findings.unshift(['What stops it', `Even at ${at(failsAt ?? 0)}: ${failure?.reason}.`]);
    return {
      headline: `The line fails at every value of ${parameter} that was tried`,
      tiles: outputTiles(result, null, ''),
      findings,
    };
  }
  const [best] = levers;
  const found: Answer['findings'] = [
    failsAt === null
      ? ['What stops it', `Nothing at ${at(value)}, the top of the range. Search higher to find the limit.`]
      : ['What stops it', `At ${at(failsAt)}: ${failure?.reason}.`],
  ];
  if (failingBelow.length > 0) {
    const ranges = failingBelow
      .slice(0, MOST_RANGES)
      .map(({ from, to }) => (from === to ? `at ${at(from)}` : `from ${exact(from)} to ${at(to)}`));
    if (failingBelow.length > MOST_RANGES)
      ranges.push(`in ${counted(failingBelow.length - MOST_RANGES, 'more range')}`);
    const safe = safeValue === null ? '' : ` Every value tried up to ${at(safeValue)} passes.`;
    found.push([
      'Take care',
      `It also fails ${ranges.join(', and ')}. The first cause: ${failingBelow[0].reason}.${safe}`,
    ]);
  }
  if (failsAt !== null && now > value) found.push(['Take care', `Today's setting, ${at(now)}, is above the limit.`]);
  if (best?.to != null) {
    const change = `${best.to > best.from ? 'Raising' : 'Lowering'} ${best.parameter} from ${exact(best.from)} to ${setting(result, best.parameter, best.to)}`;
    found.push([
      'What would help most',
      `${change} lifts the limit to ${best.atLeast ? 'at least ' : ''}${at(best.limit)}.`,
    ]);
  } else if (best) found.push(['What would help most', 'No other setting lifts the limit when it changes by 10%.']);

  const isSpeed = parameter === 'speed' || parameter === TRACE_SPEED;
  const reach = `${at(value)}${parameter === TRACE_SPEED ? ' the recorded speed' : ''}${failsAt === null ? ' or more' : ''}`;
  const opening = isSpeed ? `The line can run at ${reach}` : `The line passes with ${parameter} as high as ${reach}`;
  return {
    headline: `${opening}${failingBelow.length > 0 ? ', but fails at some lower values' : ''}`,
    tiles: [
      [
        `${isSpeed ? 'Top speed' : `Highest ${parameter}`}${failsAt === null ? ' tried' : ''}`,
        at(value),
        now === undefined ? '' : `${at(now)} today`,
      ],
      ...outputTiles(result, limit.goodPerHour, 'there'),
    ],
    findings: [...found, ...findings],
  };
}

function ofOnePoint(result: SweepResult, row: SweepRow): Answer {
  const { runs, failedRuns, failure, yieldLow, yieldHigh, goodPerHour } = row;
  const tiles: Answer['tiles'] = [
    ['Runs that pass', `${exact(runs - failedRuns)} of ${exact(runs)}`, runs > 1 ? 'each with its own seed' : ''],
  ];
  if (row.yield !== null && yieldLow !== null && yieldHigh !== null)
    tiles.push(['Yield', percent(row.yield), `${percent(yieldLow)} to ${percent(yieldHigh)}, with 95% confidence`]);
  if (makesParts(result) && goodPerHour !== null)
    tiles.push(['Good parts an hour', rate(goodPerHour), runs > 1 ? 'the mean of the runs' : '']);
  const share =
    runs === 1
      ? ''
      : row.passed || failedRuns === runs
        ? ` in all ${exact(runs)} runs`
        : ` in ${exact(failedRuns)} of ${exact(runs)} runs`;
  const where = result.varied.length > 0 ? ` at ${settings(result, row.set)}` : '';
  const seed = runs > 1 && failure?.seed !== undefined ? `With seed ${failure.seed}: ` : '';
  return {
    headline: `The line ${row.passed ? 'passes' : 'fails'}${share}${where}`,
    tiles,
    findings: failure ? [['What stops it', `${seed}${failure.reason}.`]] : [],
  };
}

function ofGrid(result: SweepResult): Answer {
  const { rows } = result;
  const passing = rows.filter(({ passed }) => passed);
  const [best] = passing
    .filter(({ goodPerHour }) => goodPerHour)
    .sort((a, b) => (b.goodPerHour ?? 0) - (a.goodPerHour ?? 0));
  const causes = new Map<string, { count: number; first: SweepRow }>();
  for (const row of rows) {
    if (!row.failure) continue;
    const { count = 0, first = row } = causes.get(row.failure.type) ?? {};
    causes.set(row.failure.type, { count: count + 1, first });
  }
  const [commonest] = [...causes].sort(([, a], [, b]) => b.count - a.count);
  const findings: Answer['findings'] = [];
  if (best)
    findings.push([
      'Best setting',
      `The most good parts, among the settings that pass, come at ${settings(result, best.set)}.`,
    ]);
  if (commonest) {
    const [type, { count, first }] = commonest;
    findings.push([
      'Commonest failure',
      `“${type}”, at ${counted(count, 'setting')}. At ${settings(result, first.set)}: ${first.failure?.reason}.`,
    ]);
  }
  const share = passing.length === rows.length || passing.length === 0 ? 'all' : `${exact(passing.length)} of the`;
  return {
    headline: `The line ${passing.length > 0 ? 'passes' : 'fails'} at ${share} ${exact(rows.length)} settings tried`,
    tiles: outputTiles(result, best?.goodPerHour ?? null, 'at best'),
    findings,
  };
}

export function answer(result: SweepResult): Html {
  const { limit, rows, warnings } = result;
  const { headline, tiles, findings } = limit
    ? ofSearch(result, limit)
    : rows.length === 1
      ? ofOnePoint(result, rows[0])
      : ofGrid(result);
  const notes = warnings.map((warning) => ['Note', `${warning.charAt(0).toUpperCase()}${warning.slice(1)}.`]);
  return html`<h1>${headline}</h1>
${tiles.length > 0 && html`<div class="tiles">${tiles.map(([label, figure, remark]) => html`<div><span>${label}</span><b>${figure}</b><span>${remark}</span></div>`)}</div>`}
<dl>${[...findings, ...notes].map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>\n`;
}
