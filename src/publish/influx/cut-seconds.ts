/** Keeps part of a second, as at the edges of a replayed stretch, from replacing the roll-up of all of it. */
import type { RunInfo } from '../../twin/sink.js';
import type { RolledSecond } from './roll-ups.js';
import type { InfluxWriter } from './writer.js';

/** Writes those that hold as many ticks as the database has for them, and none if it will not say. */
export async function writeCutSeconds(
  writer: InfluxWriter,
  { run }: RunInfo,
  seconds: readonly RolledSecond[],
): Promise<void> {
  for (const { milliseconds, ticks, lines } of seconds) {
    const where = `"run" = '${run.replace(/['\\]/g, '\\$&')}' AND time = '${new Date(milliseconds).toISOString()}'`;
    const stored = await writer.query(`SELECT "ticks" FROM ${writer.lasting('line_1s')} WHERE ${where}`);
    if (stored && ticks >= Number(stored[0]?.values?.[0]?.[1] ?? 0)) writer.write(lines, 0);
  }
}
