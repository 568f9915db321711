/** `replay --at` */
import { toExactJson } from '../../journal/exact-json.js';
import { Replay } from '../../journal/replay.js';
import { playTo } from '../../journal/seek.js';
import type { JournalStore } from '../../journal/store.js';
import { TICK_MILLISECONDS } from '../../motion/time.js';
import { sampleTick } from '../../twin/observe.js';
import { instantLines, programText } from '../display/instant.js';
import { reportRuns } from '../run/report.js';
import { print } from '../terminal.js';
import { judgeReplay } from './verdict.js';

export async function showInstant(
  store: JournalStore,
  tick: number,
  { json, verify }: { json?: boolean; verify?: boolean },
): Promise<void> {
  const replay = await Replay.open(store, verify ? 0 : tick);
  await playTo(replay, tick).finally(() => replay.close());
  const { simulation, header } = replay;
  const { line } = simulation.machine;
  const timestamp = header.startMilliseconds + TICK_MILLISECONDS * tick;
  const extra = {
    run: header.run,
    ...judgeReplay(replay, store, verify, tick),
    timestamp,
    line,
    statement: programText(simulation)[line - 1]?.trim() ?? null,
    at: sampleTick(simulation),
    state: JSON.parse(toExactJson(simulation.state)),
  };
  const rows = [['Run', `${header.run}, at ${new Date(timestamp).toISOString()}`]];
  reportRuns([{ simulation, complete: false, extra, rows }], json);
  if (!json) print(...instantLines(simulation));
}
