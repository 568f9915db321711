/** The figures behind the answer. */
import type { Limit } from '../sweep/limit.js';
import type { SweepRow } from '../sweep/row.js';
import type { SweepResult } from '../sweep/sweep.js';
import { makesParts } from './groups.js';
import { type Column, type Content, type Html, html, note, section, table } from './html.js';
import { exact, percent, rate, rounded, setting, titled, withUnit } from './words.js';

const MOST_ROWS = 120;

function bar(share: number, isSpent = false): Html {
  const width = (100 * Math.max(0, Math.min(1, share))).toFixed(1);
  return html`<svg class="bar" width="140" height="8" aria-hidden="true"><rect class="track" width="100%" height="8"/><rect class="${isSpent ? 'fails' : 'passes'}" width="${width}%" height="8"/></svg>`;
}

const maybe = (value: number | null, write: (value: number) => string): string | null =>
  value === null ? null : write(value);

function setColumns({ parameters }: SweepResult, names: string[]): Column<{ set: Record<string, number> }>[] {
  return names.map((name) => ({ title: titled(name, parameters[name]?.unit), cell: ({ set }) => exact(set[name]) }));
}

/** At most `most` of the items, evenly spread, with both ends. */
function spread<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

function leftOut(shown: number, all: number, which: string): Content {
  return shown < all && note(`${exact(shown)} of ${exact(all)} are shown, ${which}. The sweep's JSON holds them all.`);
}

export function margins(result: SweepResult): Content {
  const { limit, rows } = result;
  const list = limit ? limit.margins : rows.length === 1 ? rows[0].margins : [];
  if (list.length === 0) return null;
  return section(
    limit?.value == null ? 'Margins' : `Margins at ${setting(result, limit.parameter, limit.value)}`,
    table(list, [
      { title: 'Limit', isText: true, cell: ({ name }) => name },
      { title: 'Reaches', cell: ({ used, unit }) => withUnit(rounded(used), unit) },
      { title: 'Allowed', cell: (each) => withUnit(rounded(each.limit), each.unit) },
      { title: 'Share used', isText: true, cell: ({ margin }) => bar(1 - margin, margin < 0.01) },
      { title: 'Left', cell: ({ margin }) => percent(margin) },
    ]),
  );
}

export function levers(result: SweepResult): Content {
  const { limit, parameters } = result;
  const helpful = limit?.levers.filter(({ to }) => to !== null) ?? [];
  if (!limit || helpful.length === 0) return null;
  const idle = limit.levers.filter(({ to }) => to === null).map(({ parameter }) => parameter);
  const at = (value: number): string => setting(result, limit.parameter, value);
  return section(
    'What would lift the limit',
    table(helpful, [
      {
        title: 'Setting',
        isText: true,
        cell: ({ parameter }) => html`${parameter}<small>${parameters[parameter]?.description}</small>`,
      },
      {
        title: 'Change',
        cell: ({ parameter, from, to }) => `${exact(from)} → ${setting(result, parameter, to ?? from)}`,
      },
      { title: 'New limit', cell: (lever) => `${lever.atLeast ? '≥ ' : ''}${at(lever.limit)}` },
      { title: '', isText: true, cell: ({ gain }) => bar(gain / helpful[0].gain) },
      { title: 'Gain', cell: ({ gain, atLeast }) => `${atLeast ? '≥ ' : ''}+${at(gain)}` },
    ]),
    note([
      'Each was changed alone, by 10% either way, so the gains need not add up. A higher limit need not mean more parts an hour, as when the parts are longer.',
      idle.length > 0 && ` No gain from: ${idle.join(', ')}.`,
    ]),
  );
}

export function limits(result: SweepResult): Content {
  const { limit, limits: all, parameters, varied } = result;
  if (!limit || !all) return null;
  const shown = spread(all, MOST_ROWS);
  const highest = ({ value, outcome }: Limit): string =>
    value === null ? 'none' : `${outcome === 'all-pass' ? '≥ ' : ''}${exact(value)}`;
  const cause = ({ reason, failingBelow: [first] }: Limit): Html =>
    html`${reason}${first && html`<small class="bad">Also fails at lower values, first at ${setting(result, limit.parameter, first.from)}</small>`}`;
  return section(
    'The limit for each combination',
    table<Limit>(shown, [
      ...setColumns(result, varied.slice(0, -1)),
      { title: titled(`Highest ${limit.parameter}`, parameters[limit.parameter]?.unit), cell: highest },
      {
        title: 'Good parts an hour',
        cell: ({ goodPerHour }) => (makesParts(result) ? maybe(goodPerHour, rate) : null),
      },
      { title: 'What stops it', isText: true, cell: cause },
    ]),
    leftOut(shown.length, all.length, 'evenly spread'),
  );
}

export function points(result: SweepResult): Html {
  const { rows, varied, twin, seeds } = result;
  const isEdge = ({ passed }: SweepRow, at: number): boolean =>
    rows[at - 1]?.passed === !passed || rows[at + 1]?.passed === !passed;
  const chosen = new Set([...spread(rows.filter(isEdge), MOST_ROWS / 2), ...spread(rows, MOST_ROWS / 2)]);
  const shown = rows.length > MOST_ROWS ? rows.filter((row) => chosen.has(row)) : rows;
  const hasParts = makesParts(result);
  const verdict = ({ failure, failedRuns, runs }: SweepRow): Content =>
    failure
      ? html`<span class="bad">Fails${seeds > 1 && ` in ${failedRuns} of ${runs}`}:</span> ${failure.reason}`
      : 'Passes';
  return section(
    'The points',
    leftOut(shown.length, rows.length, 'from across the range and from where the result changes'),
    html`<div class="points">${table<SweepRow>(shown, [
      ...setColumns(result, varied),
      { title: 'Parts', cell: ({ parts }) => (hasParts ? exact(parts) : null) },
      { title: 'Yield', cell: (row) => maybe(row.yield, percent) },
      { title: 'Good an hour', cell: ({ goodPerHour }) => (hasParts ? maybe(goodPerHour, rate) : null) },
      {
        title: titled('Worst error', twin.quality?.unit),
        cell: ({ worstError }) => maybe(worstError, (error) => rounded(Number(error.toFixed(6)))),
      },
      { title: 'Time to spare (s)', cell: ({ leastSpare }) => maybe(leastSpare, (spare) => spare.toFixed(3)) },
      { title: 'Result', isText: true, cell: verdict },
    ])}</div>`,
  );
}
