import type { Builder } from '@grafana/grafana-foundation-sdk/cog';
import {
  AnnotationQueryBuilder,
  type Dashboard,
  DashboardBuilder,
  DashboardCursorSync,
  DatasourceVariableBuilder,
  type Panel,
  QueryVariableBuilder,
  RowBuilder,
  TimePickerBuilder,
  VariableRefresh,
  VariableSort,
} from '@grafana/grafana-foundation-sdk/dashboard';
import type { Quality, TwinDescription } from '../twin/tick.js';
import { alarmCount, figure, plot, suffix, table, tolerancePlot } from './panels.js';
import { DATASOURCE, envelope, from, type InfluxQuery, latest, literal, newest, runsOf, targets } from './queries.js';

const PART = `"kind" = 'part'`;
const TABLE_ROWS = 100;
const MOST_MARKS = 200;

function overview(twin: TwinDescription): Builder<Panel>[] {
  const line = from('line', twin.name);
  const total = 'From the start of the run to the end of the time range.';
  return [
    figure('Line speed', latest('speed', line))
      .description('The last value in the time range.')
      .unit(suffix(`${twin.unit}/s`))
      .decimals(2),
    figure('Parts', latest('parts', line)).description(total),
    alarmCount('Rejects', latest('rejects', line)).description(total),
    alarmCount('Faults', latest('faults', line)).description(total),
  ];
}

function partErrors(twin: TwinDescription, quality: Quality): Builder<Panel> {
  const query = { query: `SELECT "error" ${from('event', twin.name, PART)}`, alias: `${quality.name} error` };
  return tolerancePlot(`Part ${quality.name} error`, quality, query).description(
    'Each part as the plant measured it, less its target. The dashed lines are the tolerance.',
  );
}

function lineSpeed(twin: TwinDescription): Builder<Panel> {
  return plot('Line speed over time', envelope('speed', 'speed', from('line', twin.name)))
    .description('Stored less often than every tick.')
    .unit(suffix(`${twin.unit}/s`))
    .axisSoftMin(0);
}

function axes(twin: TwinDescription): Builder<Panel>[] {
  const each = (field: string, scaled = true): InfluxQuery[] =>
    twin.axes.map(({ axis, name, countsPerUnit }) =>
      envelope(name, field, from('axis', twin.name, `"axis" = ${literal(axis)}`), scaled ? countsPerUnit : 1),
    );
  return [
    plot('Position', ...each('actual'))
      .description('Where each axis actually is.')
      .unit(suffix(twin.unit)),
    plot('Velocity', ...each('velocity'))
      .description('As commanded.')
      .unit(suffix(`${twin.unit}/s`)),
    plot('Following error', ...each('error'))
      .description('Where the profile wants the axis, less where it is.')
      .unit(suffix(twin.unit)),
    plot('Ratio', ...each('ratio', false))
      .description('Follower counts per master count.')
      .unit('none'),
  ];
}

function events(twin: TwinDescription): Builder<Panel>[] {
  return [
    table('Latest parts', newest(['value', 'error', 'reason'], from('event', twin.name, PART), TABLE_ROWS))
      .description('As measured, and how far from the target. A reject has a reason.')
      .unit(suffix(twin.quality?.unit ?? twin.unit))
      .decimals(4),
    table(
      'Faults and messages',
      newest(['kind', 'type', 'message'], from('event', twin.name, `"kind" != 'part'`), TABLE_ROWS),
    ),
  ];
}

/** Vertical marks across every plot. */
function marks(name: string, color: string, source: string): AnnotationQueryBuilder {
  const { query } = newest(['message', 'type'], source, MOST_MARKS);
  const [target] = targets({ query, fromAnnotations: true, textColumn: 'message', tagsColumn: 'type' });
  return new AnnotationQueryBuilder().name(name).datasource(DATASOURCE).enable(true).iconColor(color).target(target);
}

/** The dashboard of one line: what an operator needs first, then the axes, then the events. */
export function lineDashboard(twin: TwinDescription): Dashboard {
  const run = new QueryVariableBuilder('run')
    .label('Run')
    .datasource(DATASOURCE)
    .query(runsOf(twin.name))
    .refresh(VariableRefresh.OnDashboardLoad)
    // A run's id begins with the time it started, so this opens on the newest.
    .sort(VariableSort.AlphabeticalDesc);
  const dashboard = new DashboardBuilder(`Lineshaft: ${twin.name}`)
    .uid(`lineshaft-${twin.name}`)
    .description(twin.description)
    .tags(['lineshaft'])
    .tooltip(DashboardCursorSync.Crosshair)
    .time({ from: 'now-5m', to: 'now' })
    .refresh('5s')
    .timepicker(new TimePickerBuilder().refreshIntervals(['1s', '2s', '5s', '30s', '1m']))
    .withVariable(new DatasourceVariableBuilder('datasource').label('InfluxDB').type('influxdb'))
    .withVariable(run)
    .annotation(marks('Faults', 'red', from('event', twin.name, `"kind" =~ /^(fault|error)$/`)))
    .annotation(marks('Rejects', 'orange', from('event', twin.name, PART, '"good" = 0')));

  const sections = {
    Line: [...overview(twin), ...(twin.quality ? [partErrors(twin, twin.quality)] : []), lineSpeed(twin)],
    Axes: axes(twin),
    Events: events(twin),
  };
  for (const [title, panels] of Object.entries(sections)) {
    dashboard.withRow(new RowBuilder(title));
    for (const panel of panels) dashboard.withPanel(panel);
  }
  const built = dashboard.build();
  // Links to a panel name it by id, and the SDK gives none.
  return { ...built, panels: built.panels?.map((panel, index) => ({ ...panel, id: index + 1 })) };
}
