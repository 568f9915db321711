/** A sweep's result as InfluxDB points. The layout is in docs/what-if.md. */
import type { SweepResult } from '../../analytics/sweep/sweep.js';
import { type InfluxAccessOptions, InfluxConnection } from '../../publish/influx/connection.js';
import { encodeSeries, pointEncoder } from '../../publish/influx/line-protocol.js';
import { Trouble } from '../../publish/trouble.js';
import { DeliveryError } from '../../twin/sink.js';
import { ROW_FIGURES } from './csv.js';
import type { SweepOutput } from './outputs.js';

const TIMEOUT_MILLISECONDS = 10_000;
const BATCH_LINES = 5000;

const encodeRow = pointEncoder(['x', 'passed', ...ROW_FIGURES, 'reason']);
const encodeLimit = pointEncoder(['x', 'failsAt', 'safeValue', 'goodPerHour', 'outcome', 'reason', 'line']);

const withoutNulls = <Fields extends object>(fields: Fields): { [Key in keyof Fields]?: NonNullable<Fields[Key]> } =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null)) as never;

/** Points are a millisecond apart, in the order of `x` and ending at `now`, since those of one instant would merge. */
function sweepLines({ twin, varied, rows, limit, limits = [] }: SweepResult, id: string, now: number): string[] {
  const parameter = limit?.parameter ?? varied.find((name) => name === 'speed') ?? varied[0] ?? '';
  const series = (measurement: string, set: Record<string, number>): string => {
    const others = Object.entries(set).flatMap(([name, value]) => (name === parameter ? [] : `${name}=${value}`));
    return encodeSeries(measurement, { twin: twin.name, sweep: id, parameter, others: others.join(' ') });
  };
  const points = rows
    .map((row) => ({ ...row, x: row.set[parameter] ?? 0, passed: Number(row.passed), reason: row.failure?.reason }))
    .sort((a, b) => a.x - b.x);
  return [
    ...points.map((row, at) => encodeRow(series('sweep', row.set), withoutNulls(row), now - (points.length - 1 - at))),
    ...(limit ? [limit, ...limits] : []).map((each) =>
      encodeLimit(
        series('sweep_limit', each.set),
        withoutNulls({ ...each, x: each.value, line: each.failure?.line }),
        now,
      ),
    ),
  ];
}

export async function openInfluxOutput(url: string, access: InfluxAccessOptions): Promise<SweepOutput> {
  const connection = new InfluxConnection(url, access);
  const attempt = async (work: () => Promise<void>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      throw error instanceof Trouble ? new DeliveryError(`${connection.label}: ${error.message}`) : error;
    } finally {
      // A connection kept through a long sweep would go stale.
      connection.close();
    }
  };
  await attempt(() => connection.prepare(TIMEOUT_MILLISECONDS));
  return (result, id) =>
    attempt(async () => {
      const lines = sweepLines(result, id, Date.now());
      for (let at = 0; at < lines.length; at += BATCH_LINES)
        await connection.write(lines.slice(at, at + BATCH_LINES).join('\n'), TIMEOUT_MILLISECONDS);
    });
}
