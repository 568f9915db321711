/** What happened and what would have, side by side. */
import type { Figures, WhatIf, WhatIfRequest } from '../../protocol.js';
import { html } from '../dom.js';
import { fixed, seconds, TICKS_PER_SECOND } from './format.js';

type Row = [label: string, read: (figures: Figures) => string];

function worstError({ quality }: Figures): number | undefined {
  if (!quality) return undefined;
  return Math.abs(quality.min) > Math.abs(quality.max) ? quality.min : quality.max;
}

export function describeWhatIf({ tick, set, ticks }: WhatIfRequest, { happened, forked }: WhatIf): HTMLElement {
  const rows: Row[] = [
    ['Parts', ({ production }) => String(production.parts)],
    ['Rejects', ({ production }) => String(production.rejects)],
    ['Faults', ({ faults }) => String(faults)],
  ];
  const quality = happened.figures.quality ?? forked.figures.quality;
  if (quality)
    rows.push(
      [`Mean ${quality.name} error, ${quality.unit}`, (figures) => fixed(figures.quality?.mean, 4)],
      [`Worst, ${quality.unit}`, (figures) => fixed(worstError(figures), 4)],
    );
  const endTick = Math.round(forked.figures.to * TICKS_PER_SECOND);
  const changes = Object.entries(set).map(([name, value]) => `${name} = ${value}`);
  const ending = endTick < tick + ticks - 1 ? ', where the journal ended' : '';
  const heading = (text: string, name?: string): HTMLElement => html('th', { scope: 'col', class: name }, text);
  return html(
    'table',
    { 'aria-label': 'What-if result' },
    html('caption', {}, `${changes.join(', ')} from ${seconds(tick)} to ${seconds(endTick)} s${ending}`),
    html('tr', {}, html('td'), heading('Happened'), heading('What-if', 'scope-forked')),
    ...rows.map(([label, read]) =>
      html(
        'tr',
        {},
        html('th', { scope: 'row' }, label),
        html('td', {}, read(happened.figures)),
        html('td', { class: 'scope-forked' }, read(forked.figures)),
      ),
    ),
  );
}
