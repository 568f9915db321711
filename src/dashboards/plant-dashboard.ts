import type { Dashboard } from '@grafana/grafana-foundation-sdk/dashboard';
import { frame, type Panels, several, variable, withSections } from './frame.js';
import { plot, summary, table, timeline } from './panels.js';
import { type Columns, IN_RANGE, type InfluxQuery, latestBy, newest, overTime, scope, valuesOf } from './queries.js';
import { lineState } from './state.js';

const CHOSEN = '"twin" =~ /^$twin$/';
const shown = scope(CHOSEN, IN_RANGE);

function byTwin(columns: Columns, source: string): InfluxQuery {
  return overTime(columns, source, Object.keys(columns).length > 1 ? '$tag_twin $col' : '$tag_twin', ['twin']);
}

function health(): Panels {
  // Reports come once a second by a timer, so an interval of one second could miss one and show a gap.
  const reported = (title: string, columns: Columns): ReturnType<typeof plot> =>
    plot(title, byTwin(columns, shown('health')))
      .interval('2s')
      .axisSoftMin(0);
  return [
    reported('Clock lateness', { p99: 'max("lateness_p99")', max: 'max("lateness_max")' })
      .description('How late ticks ran, in the worst second of each interval.')
      .unit('ms'),
    reported('Delivery lag', { lag: 'max("lag")' }).description('How far InfluxDB is behind the twin.').unit('s'),
    timeline('Stale feeds', 'red', byTwin({ stale: 'mean("stale")' }, shown('line_1s'))).interval('1s'),
    table('Last report', latestBy(['twin'], { Running: 'running' }, shown('health'))).description(
      '0 is a clean end. An old report with 1 means that the twin crashed or cannot reach InfluxDB.',
    ),
  ];
}

/** Every twin that the database knows, so it needs no change when a line is added. */
export function plantDashboard(): Dashboard {
  // A line's uid has a hyphen here, so no twin's name can take this one.
  const dashboard = frame(
    'lineshaft_plant',
    'whole plant',
    "Every line's state and output, and the twins' health.",
  ).withVariable(several(variable('twin', 'Lines', valuesOf('twin', ['line_1s']))));
  const totals = { Good: 'good', Rejects: 'rejects', Faults: 'faults' };
  return withSections(dashboard, {
    Lines: [lineState('$twin', scope(CHOSEN)).repeat('twin').repeatDirection('h').maxPerRow(6).span(24)],
    Production: [
      summary('Totals', latestBy(['twin', 'run'], totals, shown('line_1s'))).description(
        'Of each run in the time range, from its start.',
      ),
      plot('Rejects', byTwin({ rejects: 'count("good")' }, shown('event', `"kind" = 'part'`, '"good" = 0')))
        .description('In each interval, of a minute or more.')
        .interval('1m')
        .unit('none')
        .decimals(0)
        .axisSoftMin(0)
        .noValue('No rejects'),
      table(
        'Latest faults',
        newest(['twin', 'type', 'message'], shown('event', '"kind" =~ /^(fault|error)$/'), 100),
      ).span(24),
    ],
    Health: health(),
  });
}
