import * as common from '@grafana/grafana-foundation-sdk/common';
import {
  FieldColorBuilder,
  FieldColorModeId,
  ThresholdsConfigBuilder,
  ThresholdsMode,
} from '@grafana/grafana-foundation-sdk/dashboard';
import { PanelBuilder as Stat } from '@grafana/grafana-foundation-sdk/stat';
import { PanelBuilder as Table } from '@grafana/grafana-foundation-sdk/table';
import { PanelBuilder as TimeSeries } from '@grafana/grafana-foundation-sdk/timeseries';
import { TICK_MILLISECONDS } from '../motion/time.js';
import type { Quality } from '../twin/tick.js';
import { DATASOURCE, type InfluxQuery, targets } from './queries.js';

/** Grafana rescales the units it knows (mm to m). A suffix keeps the twin's own. */
export function suffix(unit: string): string {
  return `suffix: ${unit}`;
}

/** A base colour, and the values from which another takes over. */
function thresholds(base: string, ...steps: { value: number; color: string }[]): ThresholdsConfigBuilder {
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
    .span(6)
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
    .showPoints(common.VisibilityMode.Never)
    .legend(
      new common.VizLegendOptionsBuilder()
        .showLegend(true)
        .displayMode(common.LegendDisplayMode.List)
        .placement(common.LegendPlacement.Bottom),
    )
    .tooltip(new common.VizTooltipOptionsBuilder().mode(common.TooltipDisplayMode.Multi).sort(common.SortOrder.None))
    .span(12)
    .height(8);
}

/** One dot for each part, between the lines of its tolerance. */
export function tolerancePlot(title: string, quality: Quality, query: InfluxQuery): TimeSeries {
  const { lowerLimit, upperLimit } = quality;
  const upper = upperLimit === null ? [] : [{ value: upperLimit, color: 'red' }];
  const limits =
    lowerLimit === null
      ? thresholds('green', ...upper)
      : thresholds('red', { value: lowerLimit, color: 'green' }, ...upper);
  const panel = plot(title, query)
    .unit(suffix(quality.unit))
    .drawStyle(common.GraphDrawStyle.Points)
    .showPoints(common.VisibilityMode.Always)
    .pointSize(6)
    .colorScheme(new FieldColorBuilder().mode(FieldColorModeId.Fixed).fixedColor('blue'))
    .thresholds(limits)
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
