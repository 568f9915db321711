import { PanelBuilder as BarChart } from '@grafana/grafana-foundation-sdk/barchart';
import * as common from '@grafana/grafana-foundation-sdk/common';
import {
  FieldColorBuilder,
  FieldColorModeId,
  ThresholdsConfigBuilder,
  ThresholdsMode,
} from '@grafana/grafana-foundation-sdk/dashboard';
import { PanelBuilder as Stat } from '@grafana/grafana-foundation-sdk/stat';
import { PanelBuilder as StateTimeline } from '@grafana/grafana-foundation-sdk/statetimeline';
import { PanelBuilder as Table } from '@grafana/grafana-foundation-sdk/table';
import { PanelBuilder as TimeSeries } from '@grafana/grafana-foundation-sdk/timeseries';
import { PanelBuilder as Trend } from '@grafana/grafana-foundation-sdk/trend';
import { TICK_MILLISECONDS } from '../motion/time.js';
import type { Quality } from '../twin/tick.js';
import { DATASOURCE, type InfluxQuery, plain, targets } from './queries.js';

/** It sets the interval, and with that where ticks give way to roll-ups: at a range of five minutes. */
const POINTS_ACROSS = 400;
const WITHOUT_TIME = { id: 'organize', options: { excludeByName: { Time: true } } };

const legend = (): common.VizLegendOptionsBuilder =>
  new common.VizLegendOptionsBuilder()
    .showLegend(true)
    .displayMode(common.LegendDisplayMode.List)
    .placement(common.LegendPlacement.Bottom);

/** Grafana rescales the units it knows (mm to m). A suffix keeps the twin's own. */
export function suffix(unit: string): string {
  return `suffix: ${unit}`;
}

/** A base colour, and the values from which another takes over. */
export function thresholds(base: string, ...steps: { value: number; color: string }[]): ThresholdsConfigBuilder {
  return new ThresholdsConfigBuilder().mode(ThresholdsMode.Absolute).steps([{ value: null, color: base }, ...steps]);
}

/** One number. */
export function figure(title: string, query: InfluxQuery): Stat {
  return new Stat()
    .title(title)
    .datasource(DATASOURCE)
    .targets(targets(query))
    .reduceOptions(new common.ReduceDataOptionsBuilder().calcs(['lastNotNull']))
    .graphMode(common.BigValueGraphMode.None)
    .colorMode(common.BigValueColorMode.Value)
    .thresholds(thresholds('text'))
    .unit('none')
    .decimals(0)
    .span(4)
    .height(4);
}

/** A count that should be zero, and is red when it is not. */
export function alarmCount(title: string, query: InfluxQuery): Stat {
  return figure(title, query).thresholds(thresholds('text', { value: 1, color: 'red' }));
}

/** Values against time, down to single ticks when zoomed in. */
export function plot(title: string, ...queries: InfluxQuery[]): TimeSeries {
  return new TimeSeries()
    .title(title)
    .datasource(DATASOURCE)
    .targets(targets(...queries))
    .interval(`${TICK_MILLISECONDS}ms`)
    .lineWidth(1)
    .showPoints(common.VisibilityMode.Auto)
    .legend(legend())
    .maxDataPoints(POINTS_ACROSS)
    .tooltip(new common.VizTooltipOptionsBuilder().mode(common.TooltipDisplayMode.Multi).sort(common.SortOrder.None))
    .span(12)
    .height(8);
}

/** Red outside the tolerance. */
export function toleranceColors({ lowerLimit, upperLimit }: Quality, within: string): ThresholdsConfigBuilder {
  const upper = upperLimit === null ? [] : [{ value: upperLimit, color: 'red' }];
  return lowerLimit === null
    ? thresholds(within, ...upper)
    : thresholds('red', { value: lowerLimit, color: within }, ...upper);
}

/** Dots between the lines of a tolerance. */
export function tolerancePlot(title: string, quality: Quality, query: InfluxQuery): TimeSeries {
  const { lowerLimit, upperLimit } = quality;
  const panel = plot(title, query)
    .unit(suffix(quality.unit))
    .drawStyle(common.GraphDrawStyle.Points)
    .showPoints(common.VisibilityMode.Always)
    .pointSize(6)
    .colorScheme(new FieldColorBuilder().mode(FieldColorModeId.Fixed).fixedColor('blue'))
    .thresholds(toleranceColors(quality, 'green'))
    .thresholdsStyle(new common.GraphThresholdsStyleConfigBuilder().mode(common.GraphThresholdsStyleMode.Dashed));
  // Without these the axis would fit the dots, and a tiny scatter would fill the panel with the limits out of sight.
  if (lowerLimit !== null) panel.axisSoftMin(lowerLimit - Math.abs(lowerLimit) / 2);
  if (upperLimit !== null) panel.axisSoftMax(upperLimit + Math.abs(upperLimit) / 2);
  return panel;
}

/** Rows of events. */
export function table(title: string, query: InfluxQuery): Table {
  return new Table().title(title).datasource(DATASOURCE).targets(targets(query)).span(12).height(8);
}

/** Rows of figures, whose stamps say nothing. */
export function summary(title: string, query: InfluxQuery): Table {
  return table(title, query).withTransformation(WITHOUT_TIME);
}

/** Puts units into columns' headings. Grafana's schema lets an override hold only objects, so none can set a unit. */
export function withUnits(units: Record<string, string>): { id: string; options: object } {
  const headings = Object.entries(units).map(([column, unit]) => [column, plain(`${column} (${unit})`)]);
  return { id: 'organize', options: { renameByName: Object.fromEntries(headings) } };
}

/** A band for each series of shares: clear when off throughout, solid when on throughout, and pale in between. */
export function timeline(title: string, color: string, ...queries: InfluxQuery[]): StateTimeline {
  return new StateTimeline()
    .title(title)
    .datasource(DATASOURCE)
    .targets(targets(...queries))
    .interval(`${TICK_MILLISECONDS}ms`)
    .maxDataPoints(POINTS_ACROSS)
    .unit('percentunit')
    .colorScheme(new FieldColorBuilder().mode(FieldColorModeId.Thresholds))
    .thresholds(shareColors(color))
    .showValue(common.VisibilityMode.Never)
    .mergeValues(true)
    .legend(legend().showLegend(false))
    .span(12)
    .height(8);
}

export function shareColors(color: string): ThresholdsConfigBuilder {
  return thresholds('transparent', { value: 1e-12, color: `super-light-${color}` }, { value: 1, color });
}

/** A group of bars for each value of a tag. */
export function bars(title: string, tag: string, query: InfluxQuery): BarChart {
  return new BarChart()
    .title(title)
    .datasource(DATASOURCE)
    .targets(targets(query))
    .withTransformation(WITHOUT_TIME)
    .xField(tag)
    .xTickLabelSpacing(100)
    .showValue(common.VisibilityMode.Never)
    .legend(legend())
    .span(12)
    .height(8);
}

/** Columns against the column `x`, which must rise. */
export function curve(title: string, query: InfluxQuery): Trend {
  return new Trend()
    .title(title)
    .datasource(DATASOURCE)
    .targets(targets(query))
    .withTransformation(WITHOUT_TIME)
    .xField('x')
    .showPoints(common.VisibilityMode.Always)
    .legend(legend())
    .span(12)
    .height(8);
}
