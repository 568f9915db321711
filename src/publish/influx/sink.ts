import type { Figures } from '../../analytics/figures/analytics.js';
import type { RunInfo, Sink } from '../../twin/sink.js';
import type { PatienceOptions } from '../backlog.js';
import type { InfluxAccessOptions } from './connection.js';
import { writeCutSeconds } from './cut-seconds.js';
import { FIGURES_EVERY_TICKS, figureLines } from './figures.js';
import { InfluxPoints } from './points.js';
import { InfluxWriter } from './writer.js';

export interface InfluxSinkOptions extends InfluxAccessOptions, PatienceOptions {}

export interface FigureOptions {
  /** Has seen each tick before the sink does. Its figures are stored at the end. */
  analytics?: { figures(): Figures };
  /** Stores them every few seconds of the run as well. */
  figuresThroughout?: boolean;
}

/** Stores every tick of a run in the database at `http://HOST:PORT/DATABASE`. */
export async function openInfluxSink(
  url: string,
  info: RunInfo,
  options: InfluxSinkOptions & FigureOptions = {},
): Promise<Sink> {
  const writer = await InfluxWriter.open(url, { ...options, paced: info.paced });
  const points = new InfluxPoints(info);
  const { analytics, figuresThroughout } = options;
  const writeFigures = (): void => analytics && writer.write(figureLines(analytics.figures(), info), 0);
  let closed: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    writer.write(points.last(), 0);
    writeFigures();
    await writeCutSeconds(writer, info, points.cutSeconds());
    await writer.close();
  };
  return {
    write: (tick) => {
      // In a replay it moves on where the run was resumed.
      points.startMilliseconds = info.startMilliseconds;
      writer.fill(1, (lines) => points.next(tick, lines));
      if (figuresThroughout && tick.tick % FIGURES_EVERY_TICKS === 0) writeFigures();
    },
    ready: () => writer.ready(),
    close: () => (closed ??= close()),
  };
}
