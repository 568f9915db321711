import type { RunInfo, Sink } from '../twin/sink.js';
import type { PatienceOptions } from './backlog.js';
import type { InfluxAccessOptions } from './influx-connection.js';
import { InfluxPoints } from './influx-points.js';
import { InfluxWriter } from './influx-writer.js';

export interface InfluxSinkOptions extends InfluxAccessOptions, PatienceOptions {}

/** Stores every tick of a run in the database at `http://HOST:PORT/DATABASE`. */
export async function openInfluxSink(url: string, info: RunInfo, options: InfluxSinkOptions = {}): Promise<Sink> {
  const writer = await InfluxWriter.open(url, { ...options, paced: info.paced });
  const points = new InfluxPoints(info);
  let closed: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    writer.write(points.last(), 0);
    await writer.close();
  };
  return {
    write: (tick) => writer.write(points.next(tick)),
    ready: () => writer.ready(),
    close: () => (closed ??= close()),
  };
}
