import { MappingType, type ValueMapping } from '@grafana/grafana-foundation-sdk/dashboard';
import type { PanelBuilder as Stat } from '@grafana/grafana-foundation-sdk/stat';
import { figure } from './panels.js';
import { LATELY, type Scope } from './queries.js';

/** Above any speed. */
const STALE_WEIGHT = 1e12;
/** In the twin's units a second. An encoder that trembles at rest stays below it. */
const LEAST_SPEED = 0.001;

function band(from: number, to: number, text: string, color: string): ValueMapping {
  return { type: MappingType.RangeToText, options: { from, to, result: { text, color } } };
}

/** Running, Stopped, Stale or Not running. InfluxQL has no conditional, so staleness turns the speed negative. */
export function lineState(title: string, source: Scope): Stat {
  const state = `abs(last("speed_mean")) - ${STALE_WEIGHT} * ceil(last("stale"))`;
  return figure(title, { query: `SELECT ${state} AS "state" ${source('line_1s', LATELY)} fill(0)`, alias: '$col' })
    .description(
      'At the end of the time range. Stopped: the master stands. Stale: its feed is silent. Not running: no tick for 10 s.',
    )
    .noValue('Not running')
    .mappings([
      band(-STALE_WEIGHT, -1, 'Stale', 'red'),
      band(0, LEAST_SPEED, 'Stopped', 'orange'),
      band(LEAST_SPEED, STALE_WEIGHT, 'Running', 'text'),
    ]);
}
