import { join } from 'node:path';
import { decodeCheckpoint, encodeCheckpoint } from '../../src/journal/checkpoint.js';
import { FileStore } from '../../src/journal/files/file-store.js';
import { Replay } from '../../src/journal/replay.js';
import { decodeSpan, encodeSpan } from '../../src/journal/span.js';
import { startJournal } from '../../src/journal/start.js';
import { POSITION_PORTS } from '../../src/motion/ports.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { stateHash } from '../../src/twin/result.js';
import { runSimulation } from '../../src/twin/run.js';
import { Simulation } from '../../src/twin/simulation.js';
import { scratch } from '../support/cli.js';

export const newFileStore = () => new FileStore(join(scratch(), 'journal'));

/** An encoder at about 6 in/s that wavers, and an input that changes between ticks. */
export function roughFeed(port = 'enc3') {
  const at = (tick) => 1_000_000 + 96 * tick + ((tick * 7919) % 5);
  return {
    start: { signals: [POSITION_PORTS.indexOf(port)], positions: [at(0)], inputs: [9], levels: [0] },
    ticks: undefined,
    ready: () => undefined,
    read(tick, sample) {
      sample.positions[0] = at(tick);
      if (tick % 700 === 0)
        sample.edges.push({ input: 9, level: (tick / 700) % 2, fraction: 0.25, positions: [at(tick) - 72] });
    },
    close: async () => {},
  } as any;
}

/** Records a run. `commands` are by the tick at which they take effect; `hashes` has those of the ticks in `watch`. */
export async function record(
  store,
  { target = 'cut-to-length', ticks, feed, set, commands = {}, watch = [], ...options }: any,
) {
  const simulation = new Simulation(loadTarget(target, { set }).definition, { feed: feed?.start });
  const header = { run: 'test', startMilliseconds: 1e12, paced: false, feed: feed?.start, plannedTicks: ticks };
  const writer = await startJournal(store, simulation, header, options);
  const hashes: Record<number, string> = {};
  const watched = new Set(watch);
  const driver = {
    record() {
      if (watched.has(simulation.tick)) hashes[simulation.tick] = stateHash(simulation);
      if (commands[simulation.tick + 1]) simulation.queue(commands[simulation.tick + 1]);
    },
  };
  await runSimulation(simulation, { through: ticks, feed, recorders: [writer, driver] });
  return { simulation, hash: stateHash(simulation), hashes };
}

/** Plays from the checkpoint at or before `from`, up to `through`. */
export async function play(store, { from = 0, through }: any = {}) {
  const replay = await Replay.open(store, from);
  const firstTick = replay.simulation.tick;
  await replay.run({ through }).finally(() => replay.close());
  return Object.assign(replay, { firstTick, hash: stateHash(replay.simulation) });
}

/** A copy of a journal with sound checksums and other content. */
export async function altered(
  store,
  { span = (_span, _tick) => {}, checkpoint = (_checkpoint, _tick) => {} },
  from = 0,
) {
  const copy = newFileStore();
  const appender = await copy.openAppender();
  for await (const each of store.read(from)) {
    const content: any = each.type === 'span' ? decodeSpan(each.body) : decodeCheckpoint(each.body);
    (each.type === 'span' ? span : checkpoint)(content, each.tick);
    appender.append({ ...each, body: each.type === 'span' ? encodeSpan(content) : encodeCheckpoint(content) });
  }
  await appender.close();
  return copy;
}
