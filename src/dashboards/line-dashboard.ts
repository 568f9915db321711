import { createHash } from 'node:crypto';
import type { Dashboard } from '@grafana/grafana-foundation-sdk/dashboard';
import type { TwinDescription } from '../twin/tick.js';
import { analytics, axisUnit } from './analytics.js';
import { frame, marks, newestFirst, type Panels, withSections } from './frame.js';
import {
  alarmCount,
  figure,
  plot,
  shareColors,
  suffix,
  table,
  timeline,
  toleranceColors,
  tolerancePlot,
} from './panels.js';
import { IN_RANGE, is, LATELY, latest, newest, overTime, plain, type Scope, scope, valuesOf } from './queries.js';
import { lineState } from './state.js';
import { envelope, statusShares } from './zoom.js';

const PART = `"kind" = 'part'`;
const TABLE_ROWS = 100;
const LONGEST_UID = 40;

/** A name that does not fit Grafana's uid is cut, and told from its like by a hash. */
function uidOf(name: string): string {
  const uid = `lineshaft-${name}`;
  if (uid.length <= LONGEST_UID && /^[\w-]+$/.test(uid)) return uid;
  const hash = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${uid.replace(/[^\w-]/g, '-').slice(0, LONGEST_UID - hash.length - 1)}-${hash}`;
}

function overview({ unit, quality }: TwinDescription, run: Scope, shown: Scope): Panels {
  const total = 'From the start of the run to the end of the time range.';
  const speed = suffix(`${unit}/s`);
  const name = plain(quality?.name ?? '');
  const errors = overTime({ min: 'min("error")', max: 'max("error")' }, shown('event', PART), '$col', [], 'none');
  return [
    lineState('State', run).span(quality ? 4 : 8),
    figure('Line speed', latest('speed_mean', run('line_1s', LATELY)))
      .description('Over the last second that had a speed.')
      .unit(speed)
      .decimals(2),
    figure('Good parts', latest('good', shown('line_1s'))).description(total),
    alarmCount('Rejects', latest('rejects', shown('line_1s'))).description(total),
    alarmCount('Faults', latest('faults', shown('line_1s'))).description(total),
    ...(quality
      ? [
          figure(`Latest ${name} error`, latest('error', shown('event', PART)))
            .description('Of the last part that was measured. Red is outside the tolerance.')
            .unit(suffix(quality.unit))
            .decimals(4)
            .thresholds(toleranceColors(quality, 'text')),
          tolerancePlot(`Part ${name} error`, quality, errors).description(
            'The extremes among the parts of each interval, less their target. The dashed lines are the tolerance.',
          ),
        ]
      : []),
    plot('Line speed over time', ...envelope('speed', 'line', 'speed', shown))
      .unit(speed)
      .axisSoftMin(0)
      .span(quality ? 12 : 24),
  ];
}

function axisSections(twin: TwinDescription, shown: Scope): Record<string, Panels> {
  if (twin.axes.length === 0) return {};
  const of =
    (axis: string): Scope =>
    (measurement, ...more) =>
      shown(measurement, is('axis', axis), ...more);
  /** `per` follows the unit of length. A ratio has neither. */
  const each = (title: string, field: string, description: string, per?: string): Panels[number] => {
    const units = twin.axes.map((axis) => axisUnit(twin, axis) + per);
    // Axes in counts beside axes in a length have their units in the legend.
    const isMixed = per !== undefined && new Set(units).size > 1;
    const queries = twin.axes.flatMap(({ axis, name, countsPerUnit }, at) =>
      envelope(
        isMixed ? `${name} (${units[at]})` : name,
        'axis',
        field,
        of(axis),
        per === undefined ? 1 : countsPerUnit,
      ),
    );
    return plot(title, ...queries)
      .description(description)
      .unit(per === undefined || isMixed ? 'none' : suffix(units[0]));
  };
  const motors = twin.axes.filter(({ maxTorque }) => maxTorque !== undefined);
  const torque = plot('Torque', ...motors.flatMap(({ axis, name }) => envelope(name, 'axis', 'torque', of(axis), 1)))
    .description(
      `The limit is ${motors.map(({ name, maxTorque }) => `${maxTorque} N·m for ${plain(name)}`).join(', ')}.`,
    )
    .unit(suffix('N·m'));
  return {
    Axes: [
      each('Ratio', 'ratio', 'Follower counts per master count.'),
      each('Following error', 'error', 'Where the profile wants the axis, less where it is.', ''),
      each('Position', 'actual', 'Where each axis actually is.', ''),
      each('Velocity', 'velocity', 'As commanded.', '/s'),
      ...(motors.length > 0 ? [torque] : []),
    ],
    Status: twin.axes.map(({ axis, name }) =>
      timeline(`Status: ${plain(name)}`, 'blue', ...statusShares(of(axis)))
        .description('Solid: on for the whole interval. Pale: on for a part of it.')
        .withOverride({
          matcher: { id: 'byNames', options: { mode: 'include', names: ['limited', 'driveOff', 'tripped'] } },
          properties: [{ id: 'thresholds', value: shareColors('red').build() }],
        }),
    ),
    'Twin against machine': [
      each('Residual', 'residual', "The real axis less the twin's. Empty unless the run is fed a real axis.", ''),
      timeline('Stale feed', 'red', overTime({ stale: 'mean("stale")' }, shown('line_1s'), '$col'))
        .interval('1s')
        .description('While the feed is silent, nothing is compared or judged.'),
    ],
  };
}

function events(twin: TwinDescription, shown: Scope): Panels {
  return [
    table('Latest parts', newest(['value', 'error', 'reason', 'message'], shown('event', PART), TABLE_ROWS))
      .description('As measured, and how far from the target. A reject has a reason.')
      .unit(suffix(twin.quality?.unit ?? twin.unit))
      .decimals(4),
    table('Faults and messages', newest(['kind', 'type', 'message'], shown('event', `"kind" != 'part'`), TABLE_ROWS)),
  ];
}

/** The dashboard of one line: what an operator needs first, and then what an engineer does. */
export function lineDashboard(twin: TwinDescription): Dashboard {
  const ofRun = [is('twin', twin.name), `"run" = '$run'`];
  const shown = scope(...ofRun, IN_RANGE);
  const dashboard = frame(uidOf(twin.name), twin.name, twin.description)
    .withVariable(newestFirst('run', 'Run', valuesOf('run', ['line', 'line_1s'], is('twin', twin.name))))
    .annotation(marks('Faults', 'red', shown('event', '"kind" =~ /^(fault|error)$/')))
    .annotation(marks('Rejects', 'orange', shown('event', PART, '"good" = 0')))
    .annotation(marks('Other events', 'blue', shown('event', '"kind" !~ /^(fault|error|part)$/')).enable(false));
  return withSections(dashboard, {
    Line: overview(twin, scope(...ofRun), shown),
    ...axisSections(twin, shown),
    Analytics: analytics(twin, shown),
    Events: events(twin, shown),
  });
}
