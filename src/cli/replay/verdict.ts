/** Says how far a replay can be trusted. */
import type { Replay } from '../../journal/replay.js';
import type { JournalStore } from '../../journal/store.js';
import { secondsAt } from '../../motion/time.js';
import { ExitStatus, printProblem, warn } from '../terminal.js';

/** Prints what is amiss, sets the exit status, and gives the keys that `--json` adds. */
export function judgeReplay(
  replay: Replay,
  store: JournalStore,
  verify: boolean | undefined,
  askedTick?: number,
): object {
  const { divergence, simulation } = replay;
  const damage = replay.finished && simulation.tick !== askedTick ? replay.damage : undefined;
  warn([...store.notices, ...replay.notices]);
  if (divergence) {
    const { tick, reason } = divergence;
    const text = `the replay first differs from the recording at tick ${tick} (${secondsAt(tick)} s): ${reason}`;
    printProblem(verify ? 'error' : 'warning', text);
    if (verify) process.exitCode = ExitStatus.failed;
  }
  if (damage) {
    printProblem('error', `${damage.message}. The run is shown up to ${secondsAt(simulation.tick)} s.`);
    process.exitCode = verify ? ExitStatus.failed : ExitStatus.badInput;
  }
  return {
    verified: !divergence && !damage,
    divergence: divergence ? { ...divergence, time: secondsAt(divergence.tick) } : null,
    damage: damage?.message ?? null,
  };
}
