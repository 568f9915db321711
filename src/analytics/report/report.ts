/** A sweep as one HTML file that needs no script, font or network. */
import { TRACE_SPEED } from '../sweep/job.js';
import type { SweepResult } from '../sweep/sweep.js';
import { answer } from './answer.js';
import { curves } from './curves.js';
import { failingCycle } from './cycles.js';
import { type Html, html, section } from './html.js';
import { extent } from './scale.js';
import { STYLE } from './style.js';
import { levers, limits, margins, points } from './tables.js';
import { counted, exact, setting, settings } from './words.js';

const MODEL =
  'These figures come from a simulation, not from the line itself. They hold as far as the twin matches the machine, ' +
  'and only for the values that were tried. Confirm them on the line, in small steps, before relying on them.';

function method(result: SweepResult): Html {
  const { twin, source, seconds, seed, seeds, runs, criteria, parameters, varied, rows, limit } = result;
  const ranges = varied.map((name) => {
    const [low, high] = extent(rows.map(({ set }) => set[name]));
    const range = `${name} ${low === high ? 'at' : `from ${exact(low)} to`} ${setting(result, name, high)}`;
    return name === limit?.parameter ? `${range}, searched to the nearest ${exact(limit.resolution)}` : range;
  });
  const values = Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]));
  const length = `${exact(seconds)} simulated seconds${TRACE_SPEED in parameters ? " at the recording's own speed" : ''}`;
  const noise = seeds > 1 ? `${exact(seeds)} seeds at each point, from ${seed}` : `seed ${seed}`;
  const facts = [
    ['Twin', `${twin.name}, running its ${twin.dialect} program every ${twin.tickMilliseconds} ms`],
    ['Driven by', source],
    ['Varied', ranges.join('; ')],
    ["Today's settings", settings(result, values)],
    ['Runs', `${counted(runs, 'run')} of ${length}, with ${noise}`],
    [seeds > 1 ? 'To pass, in every run' : 'To pass', criteria.join('; ')],
    ['This is a model', MODEL],
  ];
  return section(
    'What was run',
    html`<dl>${facts.map(([label, text]) => text && html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`,
  );
}

export function renderReport(result: SweepResult): string {
  const { name, description } = result.twin;
  const parts = [answer, curves, limits, failingCycle, margins, levers, points, method];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${name}: what-if report</title>
${STYLE}
</head>
<body>
<header><b>${name}</b> · What-if report, from a simulation<small>${description}</small></header>
<main>
${parts.map((part) => part(result))}</main>
</body>
</html>
`.markup;
}
