/** Opens what `compare` is given: a journal or a target, with the flags that hold for that side. */
import { statSync } from 'node:fs';
import { replayedSide, type Side, simulatedSide } from '../../analytics/compare/side.js';
import { extentOf } from '../../journal/extent.js';
import { listSegments } from '../../journal/files/segment.js';
import { isServerPlace, openStore } from '../../journal/open-store.js';
import { Replay } from '../../journal/replay.js';
import { openFork } from '../../journal/seek.js';
import { secondsAt } from '../../motion/time.js';
import type { AccessOptions } from '../../publish/server-address.js';
import { InputError } from '../../text/input-error.js';
import { defaultTicks } from '../../twin/pipeline.js';
import { ignoredSpeed, openTarget, type TargetFlags } from '../flags/target.js';
import { parseNumberPairs } from '../flags/values.js';
import { ExitStatus, printProblem, warn } from '../terminal.js';

export interface OpenSide {
  side: Side;
  label: string;
  /** Whether a journal or a recording decides its length. */
  isRecorded: boolean;
  /** Once it has been played: prints what is amiss, and gives the keys that `--json` adds. */
  verdict(): object;
}

/** What has been opened, to be closed in reverse. */
export type Opened = { close(): Promise<void> }[];

export function isJournal(place: string): boolean {
  if (isServerPlace(place)) return true;
  try {
    if (!statSync(place).isDirectory()) return false;
  } catch {
    return false;
  }
  return listSegments(place).length > 0;
}

export async function openSimulated(name: string, flags: TargetFlags, opened: Opened): Promise<OpenSide> {
  const { simulation, feed, warnings } = await openTarget(name, flags);
  if (feed) opened.push(feed);
  warn(warnings);
  const side = simulatedSide(simulation, defaultTicks(simulation, feed), feed);
  const label = flags.trace === undefined ? name : `${name} on ${flags.trace.replace(/\/\/[^/]*@/, '//')}`;
  return { side, label, isRecorded: feed?.ticks !== undefined, verdict: () => ({}) };
}

/** With parameters to set, it is forked from power-up. */
export async function openRecorded(
  place: string,
  { set: pairs = [], ca, cert, key }: TargetFlags & AccessOptions,
  opened: Opened,
): Promise<OpenSide> {
  const set = parseNumberPairs(pairs, '--set');
  const store = await openStore(place, { ca, cert, key });
  opened.push(store);
  const { label: file } = store;
  const { firstTick, lastTick, header, damage: damagedEnd } = await extentOf(store);
  const isFork = pairs.length > 0;
  if (isFork && firstTick > 0)
    throw new InputError('its start was not kept, so it cannot be run again with other parameters', { file });
  const replay = await (isFork ? openFork(store, { tick: 0, set }) : Replay.open(store));
  opened.push(replay);
  warn(ignoredSpeed(replay.simulation, Object.keys(set)));
  if (firstTick > 0) warn([{ file, message: `it begins at ${secondsAt(firstTick)} s: what came before was not kept` }]);
  const side = replayedSide(replay, lastTick);

  const verdict = (): object => {
    const { divergence, simulation } = replay;
    const damage =
      simulation.tick < side.lastTick || simulation.tick === lastTick ? (replay.damage ?? damagedEnd) : null;
    warn([...store.notices, ...replay.notices]);
    if (divergence) {
      const message = `it no longer verifies from ${secondsAt(divergence.tick)} s (${divergence.reason}), so what is compared is its replay`;
      warn([{ file, message }]);
    }
    if (damage) {
      printProblem('error', `${damage.message}. The run is compared up to ${secondsAt(simulation.tick)} s.`);
      process.exitCode = ExitStatus.badInput;
    }
    return {
      run: header.run,
      parent: header.parent,
      verified: isFork ? null : !divergence && !damage,
      divergence: divergence ? { ...divergence, time: secondsAt(divergence.tick) } : null,
      damage: damage?.message ?? null,
    };
  };
  const parent = header.parent ? `, forked from ${header.parent.run} at ${secondsAt(header.parent.tick)} s` : '';
  const label = `${file}, run ${header.run}${parent}${isFork ? `, again with ${pairs.join(' ')}` : ''}`;
  return { side, label, isRecorded: true, verdict };
}
