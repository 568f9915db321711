/** What every dashboard has around its panels. */
import type { Builder } from '@grafana/grafana-foundation-sdk/cog';
import {
  AnnotationQueryBuilder,
  type Dashboard,
  DashboardBuilder,
  DashboardCursorSync,
  DashboardLinkBuilder,
  DashboardLinkType,
  DatasourceVariableBuilder,
  type Panel,
  QueryVariableBuilder,
  RowBuilder,
  TimePickerBuilder,
  VariableHide,
  VariableRefresh,
  VariableSort,
} from '@grafana/grafana-foundation-sdk/dashboard';
import { DATASOURCE, newest, targets } from './queries.js';

export type Panels = Builder<Panel>[];

const TAG = 'lineshaft';
const MOST_MARKS = 200;

export function variable(name: string, label: string, query: string): QueryVariableBuilder {
  return new QueryVariableBuilder(name)
    .label(label)
    .datasource(DATASOURCE)
    .query(query)
    .refresh(VariableRefresh.OnDashboardLoad)
    .sort(VariableSort.AlphabeticalAsc);
}

/** The id of a run or a sweep begins with the time it started, so this opens on the newest. */
export function newestFirst(name: string, label: string, query: string): QueryVariableBuilder {
  return variable(name, label, query).sort(VariableSort.AlphabeticalDesc);
}

/** Lets a variable take several values, and opens it on all. A query matches it with `=~ /^$name$/`. */
export function several(choice: QueryVariableBuilder): QueryVariableBuilder {
  return choice.multi(true).includeAll(true).current({ text: 'All', value: '$__all' });
}

/** Vertical marks across every plot. */
export function marks(name: string, color: string, source: string): AnnotationQueryBuilder {
  const { query } = newest(['message', 'type'], source, MOST_MARKS);
  const [target] = targets({ query, fromAnnotations: true, textColumn: 'message', tagsColumn: 'type' });
  return new AnnotationQueryBuilder().name(name).datasource(DATASOURCE).enable(true).iconColor(color).target(target);
}

export function frame(uid: string, title: string, description: string): DashboardBuilder {
  // Where there is no such policy it is empty, which names the default one.
  const history = variable('history', 'History', 'SHOW RETENTION POLICIES')
    .regex('/^lineshaft_history$/')
    .hide(VariableHide.HideVariable);
  return new DashboardBuilder(`Lineshaft: ${title}`)
    .uid(uid)
    .description(description)
    .tags([TAG])
    .link(
      new DashboardLinkBuilder('Lineshaft')
        .type(DashboardLinkType.Dashboards)
        .tags([TAG])
        .asDropdown(true)
        .keepTime(true),
    )
    .tooltip(DashboardCursorSync.Crosshair)
    .time({ from: 'now-10m', to: 'now' })
    .refresh('5s')
    .timepicker(new TimePickerBuilder().refreshIntervals(['1s', '2s', '5s', '30s', '1m']))
    .withVariable(new DatasourceVariableBuilder('datasource').label('InfluxDB').type('influxdb'))
    .withVariable(history);
}

/** Lays the panels out, under a heading for each section that has any. */
export function withSections(dashboard: DashboardBuilder, sections: Record<string, Panels>): Dashboard {
  for (const [title, panels] of Object.entries(sections)) {
    if (panels.length > 0) dashboard.withRow(new RowBuilder(title));
    for (const panel of panels) dashboard.withPanel(panel);
  }
  const built = dashboard.build();
  // Links to a panel name it by id, and the SDK gives none.
  return { ...built, panels: built.panels?.map((panel, index) => ({ ...panel, id: index + 1 })) };
}

export function dashboardText(dashboard: Dashboard): string {
  return `${JSON.stringify(dashboard, null, 2)}\n`;
}
