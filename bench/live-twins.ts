/** One step of the `live` section: so many twins in this process, joined to the servers as `lineshaft live` joins them. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openInFolder } from '../dist/host/in-folder.js';
import { type LiveTwin, runTogether } from '../dist/host/live-twin.js';
import { projectToInflux } from '../dist/host/servers.js';
import { loadTarget, openMqttSink, Simulation, TICKS_PER_SECOND } from '../dist/index.js';
import type { Lateness } from '../dist/streams/lateness-meter.js';
import { stateHash } from '../dist/twin/result.js';

export interface Step {
  twins: number;
  seconds: number;
  /** The first seconds, in which the code is still being compiled, are reported apart. */
  warmSeconds: number;
  folder: string;
  servers: { mqtt: string; influx: string };
}

export interface StepResult {
  whole: Lateness[];
  warm: Lateness[];
  /** Of one core, with the runtime's helper threads. */
  processorShare: number;
  megabytes: number;
  areHashesRight: boolean;
  /** Whether a twin fell so far behind that it dropped ticks for MQTT, and said so. */
  hasGap: boolean;
}

const { twins: count, seconds, warmSeconds, folder, servers }: Step = JSON.parse(process.argv[2]);
const through = seconds * TICKS_PER_SECOND;
const { definition } = loadTarget('cut-to-length');
const twins: LiveTwin[] = [];
let hasGap = false;
const onNotice = (): void => {
  hasGap = true;
};
for (let index = 0; index < count; index++) {
  const name = `line-${String(index).padStart(4, '0')}`;
  const data = { ...(definition.twin.data as object), name };
  const simulation = new Simulation({ ...definition, twin: { ...definition.twin, data } });
  const twin = await openInFolder(join(folder, name), { simulation }, { through });
  await projectToInflux(twin, servers.influx);
  twin.addSink(await openMqttSink(servers.mqtt, twin.info, { onNotice }));
  twins.push(twin);
}

const running = runTogether(twins);
await sleep(warmSeconds * 1000);
const intervals = twins.map(({ lateness }) => lateness.intervals());
const [usage, start] = [process.cpuUsage(), performance.now()];
await sleep((seconds - warmSeconds) * 1000);
const { user, system } = process.cpuUsage(usage);
const processorShare = (user + system) / 1000 / (performance.now() - start);
await running;

const megabytes = process.memoryUsage.rss() / 2 ** 20;
const areHashesRight = twins.every(({ simulation }) => {
  const unpaced = new Simulation(simulation.definition);
  while (unpaced.tick < through) unpaced.step();
  return stateHash(unpaced) === stateHash(simulation);
});
const whole = twins.map(({ lateness }) => lateness.report());
const result: StepResult = {
  whole,
  warm: intervals.map((take) => take()),
  processorShare,
  megabytes,
  areHashesRight,
  hasGap,
};
console.log(JSON.stringify(result));
