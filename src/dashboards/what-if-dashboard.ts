import type { Dashboard } from '@grafana/grafana-foundation-sdk/dashboard';
import { margins, QUALITY } from './analytics.js';
import { frame, newestFirst, type Panels, several, variable, withSections } from './frame.js';
import { curve, summary, withUnits } from './panels.js';
import { latestBy, rows, scope, valuesOf } from './queries.js';

const TWIN = `"twin" = '$twin'`;
const SWEEP = `"sweep" = '$sweep'`;

function sweep(): Panels {
  const whole = scope(TWIN, SWEEP);
  const line = whole('sweep', `"others" = '$others'`);
  const limit = {
    Parameter: 'parameter',
    Others: 'others',
    Limit: 'x',
    'Fails at': 'failsAt',
    'Safe up to': 'safeValue',
    Outcome: 'outcome',
    Reason: 'reason',
  };
  const points = {
    Parameter: 'parameter',
    Value: 'x',
    Others: 'others',
    Passed: 'passed',
    Parts: 'parts',
    Rejects: 'rejects',
    Reason: 'reason',
  };
  return [
    summary('Limit', rows(limit, whole('sweep_limit')))
      .description('Only after --find-max.')
      .span(24)
      .height(5),
    curve('Yield against $parameter', rows({ x: 'x', Yield: 'yield', Low: 'yieldLow', High: 'yieldHigh' }, line))
      .description('With its 95% interval.')
      .withTransformation(withUnits({ Yield: 'share of 1' })),
    curve('Good parts an hour against $parameter', rows({ x: 'x', Good: 'goodPerHour' }, line)).unit('none'),
    curve('Time to spare against $parameter', rows({ x: 'x', Least: 'leastSpare' }, line)).withTransformation(
      withUnits({ Least: 's' }),
    ),
    summary('Points', rows(points, whole('sweep'))),
  ];
}

function runs(): Panels {
  const chosen = scope(TWIN, '"run" =~ /^$runs$/');
  const production = {
    Covers: 'seconds',
    Good: 'good',
    Rejects: 'rejects',
    Yield: 'yield',
    'Good an hour': 'goodPerHour',
  };
  const axes = { 'Peak error': 'errorPeak', 'RMS error': 'errorRms', 'Peak speed (/s)': 'velocityPeak' };
  return [
    summary('Production', latestBy(['run'], production, chosen('production'))).withTransformation(
      withUnits({ Covers: 's', Yield: 'share of 1' }),
    ),
    summary('Quality', latestBy(['run', 'unit'], QUALITY, chosen('quality'))),
    summary('Axes', latestBy(['run', 'name', 'unit'], axes, chosen('axis_figures'))),
    summary(
      'Time to spare',
      latestBy(['run'], { Least: 'leastSpare', Mean: 'meanSpare', Overruns: 'overruns' }, chosen('spare')),
    ).withTransformation(withUnits({ Least: 's', Mean: 's' })),
    margins(chosen, 'run'),
  ];
}

/** Sweeps and whole runs are chosen by name, so no query here has a time range. */
export function whatIfDashboard(): Dashboard {
  const dashboard = frame('lineshaft_what-if', 'what-if and runs', "A sweep's results, and runs side by side.")
    .refresh('')
    .withVariable(variable('twin', 'Twin', valuesOf('twin', ['production', 'sweep'])))
    .withVariable(newestFirst('sweep', 'Sweep', valuesOf('sweep', ['sweep'], TWIN)))
    .withVariable(variable('parameter', 'Varied', valuesOf('parameter', ['sweep'], TWIN, SWEEP)))
    .withVariable(variable('others', 'With', valuesOf('others', ['sweep'], TWIN, SWEEP)))
    .withVariable(several(newestFirst('runs', 'Runs', valuesOf('run', ['production'], TWIN))));
  return { ...withSections(dashboard, { Sweep: sweep(), 'Runs compared': runs() }), timepicker: { hidden: true } };
}
