/** How many twins one process keeps on time, each with its journal and publishing every tick to both servers. */
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { TICKS_PER_SECOND } from '../../dist/index.js';
import type { Lateness } from '../../dist/streams/lateness-meter.js';
import { type InfluxServer, startInflux, startMosquitto } from '../../tests/support/servers.js';
import type { Step, StepResult } from '../live-twins.js';
import { printTable } from '../measure.js';
import { subscribe } from '../subscriber.js';

const SECONDS = 30;
const WARM_SECONDS = 12;
const TICKS = SECONDS * TICKS_PER_SECOND;
const TICK_MILLISECONDS = 1000 / TICKS_PER_SECOND;
const AIM = 10;
/** Tried after the aim, until the verdict changes. */
const [MORE, FEWER] = [
  [15, 20, 30],
  [7, 4, 1],
];
const STEP = fileURLToPath(new URL('../live-twins.ts', import.meta.url));

async function runStep(twins: number, broker: string, influx: InfluxServer): Promise<StepResult> {
  const database = `twins${twins}`;
  const folder = mkdtempSync(join(tmpdir(), 'lineshaft-bench-'));
  const servers = { mqtt: broker, influx: `${influx.url}/${database}` };
  const step: Step = { twins, seconds: SECONDS, warmSeconds: WARM_SECONDS, folder, servers };
  const subscriber = await subscribe(broker);
  try {
    const { stdout } = await promisify(execFile)(process.execPath, [...process.execArgv, STEP, JSON.stringify(step)]);
    const result: StepResult = JSON.parse(stdout);
    if (!result.areHashesRight) throw new Error('a live twin ended with another hash than an unpaced run');
    if (!result.hasGap) await subscriber.received(twins, TICKS);
    const counts = await influx.query('SELECT count(command) FROM axis GROUP BY twin, axis', database);
    if (counts.length !== 2 * twins || counts.some(({ count }) => count !== TICKS))
      throw new Error(`of ${TICKS} ticks, InfluxDB has ${JSON.stringify(counts)}`);
    await influx.query(`DROP DATABASE ${database}`);
    return result;
  } finally {
    subscriber.close();
    rmSync(folder, { recursive: true });
  }
}

const worst = (twins: Lateness[], figure: keyof Lateness): number => Math.max(...twins.map((twin) => twin[figure]));

const results = new Map<number, StepResult>();
const [broker, influx] = await Promise.all([startMosquitto(), startInflux()]);
const isOnTime = ({ warm, hasGap }: StepResult): boolean =>
  !hasGap && worst(warm, 'p99Milliseconds') < TICK_MILLISECONDS;
const holds = async (twins: number): Promise<boolean> => {
  const result = await runStep(twins, broker.url, influx);
  results.set(twins, result);
  return isOnTime(result);
};
try {
  const meetsAim = await holds(AIM);
  for (const twins of meetsAim ? MORE : FEWER) if ((await holds(twins)) !== meetsAim) break;
} finally {
  await Promise.all([broker.close(), influx.close()]);
}

const steps = [...results].sort(([a], [b]) => a - b);
printTable(
  ['Twins', 'Mean lateness, ms', 'p99', 'Worst', 'p99 with the start', 'Share of a core', 'µs a tick', 'MB'],
  steps.map(([twins, { warm, whole, processorShare, megabytes, hasGap }]) => [
    hasGap ? `${twins}, with a gap in MQTT` : String(twins),
    worst(warm, 'meanMilliseconds').toFixed(2),
    worst(warm, 'p99Milliseconds').toFixed(2),
    worst(warm, 'worstMilliseconds').toFixed(1),
    worst(whole, 'p99Milliseconds').toFixed(2),
    `${(100 * processorShare).toFixed(0)}%`,
    ((1e6 * processorShare) / twins / TICKS_PER_SECOND).toFixed(0),
    megabytes.toFixed(0),
  ]),
);
const most = steps.findLast(([, result]) => isOnTime(result))?.[0] ?? 0;
console.log(`
Most twins with the 99th percentile under ${TICK_MILLISECONDS} ms: ${most} (aim ${AIM}).

Each row is a new process that runs cut-to-length for ${SECONDS} s, at QoS 1. Its figures are those of the worst twin, after
the first ${WARM_SECONDS} s, in which the code is compiled. The servers and a subscriber share the machine. All ticks were
counted in the database and at the subscriber unless a gap is named, and each twin ended with the hash of an unpaced run.`);
