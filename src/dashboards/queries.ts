// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Grafana's own variable syntax
import type { Builder, Dataquery } from '@grafana/grafana-foundation-sdk/cog';

/** Chosen by the dashboard's `datasource` variable, so the JSON fits any Grafana unchanged. */
export const DATASOURCE = { type: 'influxdb', uid: '${datasource}' };

/** What Grafana's InfluxDB data source reads from a target. The SDK has no builder for it. */
export interface InfluxQuery {
  query: string;
  resultFormat?: 'time_series' | 'table';
  /** The series' name, in which `$col` stands for the column and `$tag_NAME` for a tag. */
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

/** Grafana takes `$name` and `[[name]]` for variables, and has no way to escape either. */
const VARIABLE_MARKS = /\$|\[(?=\[)/g;

/** Text for a title or an alias, with look-alikes in place of what would start a variable. */
export function plain(text: string): string {
  return text.replace(VARIABLE_MARKS, (mark) => (mark === '$' ? '＄' : '［'));
}

/** The condition that a tag is exactly this text. */
export function is(tag: string, text: string): string {
  if (plain(text) === text) return `"${tag}" = '${text.replace(/[\\']/g, '\\$&').replaceAll('\n', '\\n')}'`;
  // Only a regular expression can spell a character by its number.
  return `"${tag}" =~ /^${text.replace(/\W/gu, (mark) => `\\x{${mark.codePointAt(0)?.toString(16)}}`)}$/`;
}

export const IN_RANGE = '$timeFilter';
/** The present, as of the end of the time range. It allows for a roll-up's delay. */
export const LATELY = 'time > ${__to}ms - 10s AND time <= ${__to}ms';

/** These expire with the default retention policy. All else is read from the lasting one, where there is one. */
const SHORT_LIVED = ['axis', 'line', 'feed'];

export function from(measurement: string, ...conditions: string[]): string {
  const policy = SHORT_LIVED.includes(measurement) ? '' : '"$history".';
  return `FROM ${policy}"${measurement}" WHERE ${conditions.join(' AND ')}`;
}

/** The FROM and WHERE of a measurement, already narrowed to what a dashboard is about. */
export type Scope = (measurement: string, ...conditions: string[]) => string;

export function scope(...always: string[]): Scope {
  return (measurement, ...conditions) => from(measurement, ...always, ...conditions);
}

/** Expressions by the names of their columns. */
export type Columns = Record<string, string>;

export function list(columns: Columns): string {
  return Object.entries(columns)
    .map(([name, expression]) => `${expression} AS "${name}"`)
    .join(', ');
}

const quoted = (names: string[]): string => names.map((name) => `"${name}"`).join(', ');

/** Named series with a point for each interval. An interval with no data is a gap, unless `fill` is `none`. */
export function overTime(
  columns: Columns,
  source: string,
  alias: string,
  tags: string[] = [],
  fill = 'null',
): InfluxQuery {
  const groups = ['time($__interval)', ...tags.map((tag) => `"${tag}"`)].join(', ');
  return { query: `SELECT ${list(columns)} ${source} GROUP BY ${groups} fill(${fill})`, alias };
}

/** A field's last value. */
export function latest(field: string, source: string): InfluxQuery {
  return { query: `SELECT last("${field}") AS "${field}" ${source}`, alias: '$col' };
}

/** A row for each combination of the tags, with the last value of each field under its heading. */
export function latestBy(tags: string[], fields: Columns, source: string): InfluxQuery {
  const columns = Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, `last("${field}")`]));
  return { query: `SELECT ${list(columns)} ${source} GROUP BY ${quoted(tags)}`, resultFormat: 'table' };
}

/** Every row, with each field under its heading. */
export function rows(fields: Columns, source: string): InfluxQuery {
  const columns = Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, `"${field}"`]));
  return { query: `SELECT ${list(columns)} ${source}`, resultFormat: 'table' };
}

/** The newest rows, for a table. */
export function newest(columns: string[], source: string, limit: number): InfluxQuery {
  return { query: `SELECT ${quoted(columns)} ${source} ORDER BY time DESC LIMIT ${limit}`, resultFormat: 'table' };
}

/** Every value of a tag that the database holds. */
export function valuesOf(tag: string, measurements: string[], ...conditions: string[]): string {
  const where = conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : '';
  return `SHOW TAG VALUES FROM ${quoted(measurements)} WITH KEY = "${tag}"${where}`;
}
