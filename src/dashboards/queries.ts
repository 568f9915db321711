import type { Builder, Dataquery } from '@grafana/grafana-foundation-sdk/cog';

/** Chosen by the dashboard's `datasource` variable, so the JSON fits any Grafana unchanged. */
// biome-ignore lint/suspicious/noTemplateCurlyInString: Grafana's own variable syntax
export const DATASOURCE = { type: 'influxdb', uid: '${datasource}' };

/** What Grafana's InfluxDB data source reads from a target. The SDK has no builder for it. */
export interface InfluxQuery {
  query: string;
  resultFormat?: 'time_series' | 'table';
  /** The series' name, in which `$col` stands for the column. */
  alias?: string;
  fromAnnotations?: boolean;
  textColumn?: string;
  tagsColumn?: string;
}

/** Wraps queries as a panel's targets, lettered from A. */
export function targets(...queries: InfluxQuery[]): Builder<Dataquery>[] {
  return queries.map((query, index) => ({
    build: (): Dataquery => ({
      ...{ refId: String.fromCharCode(65 + index), datasource: DATASOURCE },
      ...{ rawQuery: true, resultFormat: 'time_series', ...query },
      _implementsDataqueryVariant(): void {},
    }),
  }));
}

/** Text as an InfluxQL string. */
export function literal(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&').replaceAll('\n', '\\n')}'`;
}

/** One twin's points of the chosen run, in the time range on show. */
export function from(measurement: 'axis' | 'line' | 'event', twin: string, ...conditions: string[]): string {
  const all = [`"twin" = ${literal(twin)}`, `"run" = '$run'`, ...conditions, '$timeFilter'];
  return `FROM "${measurement}" WHERE ${all.join(' AND ')}`;
}

/** The least and the greatest value in each interval. A mean would flatten a spike of one tick. */
export function envelope(name: string, field: string, source: string, divisor = 1): InfluxQuery {
  const scale = divisor === 1 ? '' : ` / ${divisor}`;
  const columns = `min("${field}")${scale} AS "min", max("${field}")${scale} AS "max"`;
  return { query: `SELECT ${columns} ${source} GROUP BY time($__interval) fill(none)`, alias: `${name} $col` };
}

/** A field's last value in the time range. */
export function latest(field: string, source: string): InfluxQuery {
  return { query: `SELECT last("${field}") AS "${field}" ${source}`, alias: '$col' };
}

/** The newest rows, for a table. */
export function newest(columns: string[], source: string, limit: number): InfluxQuery {
  const list = columns.map((column) => `"${column}"`).join(', ');
  return { query: `SELECT ${list} ${source} ORDER BY time DESC LIMIT ${limit}`, resultFormat: 'table' };
}

/** Every run of a twin that the database holds. */
export function runsOf(twin: string): string {
  return `SHOW TAG VALUES FROM "line" WITH KEY = "run" WHERE "twin" = ${literal(twin)}`;
}
