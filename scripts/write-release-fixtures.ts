/** Writes the journals that a release keeps for good: `npx tsx scripts/write-release-fixtures.ts FOLDER`. */
import { join } from 'node:path';
import { FileStore } from '../src/journal/files/file-store.js';
import { startJournal } from '../src/journal/start.js';
import { openTraceFeed, type TraceOptions } from '../src/traces/trace-feed.js';
import { type LoadOptions, loadTarget } from '../src/twin/load/load-target.js';
import { runSimulation } from '../src/twin/run.js';
import { Simulation } from '../src/twin/simulation.js';

interface Fixture {
  target: string;
  options?: LoadOptions;
  /** For a bare program; a scenario names its own. */
  trace?: TraceOptions & { file: string };
  command: object;
}

const FILES = 'tests/fixtures/release-1/files';
const TICKS = 4000;
const COMMAND_TICK = 1500;
const CHECKPOINT_TICKS = 2500;

const FIXTURES: Record<string, Fixture> = {
  '6k': { target: `${FILES}/scenario.yaml`, command: { variables: { VAR9: 2 } } },
  '4000': { target: 'scenarios/web-sync/rough-master.yaml', command: { set: { correction: 0 } } },
  zxf: { target: 'scenarios/bottle-filling/rough-master.yaml', command: { pulse: 'in9' } },
  softmc: { target: 'scenarios/rotary-knife/rough-master.yaml', command: { set: { length: 700 } } },
  'softmc-cam-file': {
    target: `${FILES}/cam.prg`,
    options: { dialect: 'softmc' },
    trace: { file: `${FILES}/master.csv`, map: { enc1: 'wheel' }, wrap: { enc1: 65536 }, timeUnit: 'ms' },
    command: { send: 'Spare = 2' },
  },
  quickstep: { target: 'label-feed', command: { set: { gainP: 20 } } },
};

async function write(folder: string, { target, options, trace, command }: Fixture): Promise<void> {
  const loaded = loadTarget(target, options);
  const source = trace ?? (loaded.trace as Fixture['trace']);
  const feed = source && (await openTraceFeed(source.file, { ...source, from: undefined, to: undefined }));
  const simulation = new Simulation(loaded.definition, { feed: feed?.start });
  const header = { run: 'fixture', startMilliseconds: 1e12, paced: false, feed: feed?.start, plannedTicks: TICKS };
  const writer = await startJournal(new FileStore(folder), simulation, header, {
    spanTicks: 500,
    checkpointTicks: CHECKPOINT_TICKS,
  });
  const commander = {
    record(): void {
      if (simulation.tick + 1 === COMMAND_TICK) simulation.queue(command);
    },
  };
  await runSimulation(simulation, { through: TICKS, feed, recorders: [writer, commander] });
}

const [root] = process.argv.slice(2);
if (!root) throw new Error('name a new folder for the journals');
for (const [name, fixture] of Object.entries(FIXTURES)) await write(join(root, name), fixture);
