/** An unpaced run into each server, against that server's usual client sending the same data ready-made. */
import { InfluxDB, type IPoint } from 'influx';
import mqtt from 'mqtt';
import { loadTarget, openInfluxSink, openMqttSink, runSimulation, Simulation } from '../../dist/index.js';
import { newRunInfo } from '../../dist/twin/run.js';
import type { RunInfo, Sink } from '../../dist/twin/sink.js';
import { type InfluxServer, startInflux, startMosquitto } from '../../tests/support/servers.js';
import { median, printTable, secondsFor } from '../measure.js';
import { subscribe } from '../subscriber.js';

const TICKS = 30_000;
const ROUNDS = 5;
/** The batch that InfluxDB's makers advise. */
const BATCH_POINTS = 5000;
/** Mosquitto's own `max_inflight_messages`. MQTT 5 obliges a client to keep to it. */
const BROKER_WINDOW = 20;
const WIDE_WINDOW = 500;

interface Cost {
  seconds: number;
  processorSeconds: number;
}

async function costOf(work: () => Promise<unknown>): Promise<Cost> {
  const before = process.cpuUsage();
  const seconds = await secondsFor(work);
  const { user, system } = process.cpuUsage(before);
  return { seconds, processorSeconds: (user + system) / 1e6 };
}

const { definition } = loadTarget('cut-to-length');

async function runInto(open: (info: RunInfo) => Promise<Sink>): Promise<void> {
  const simulation = new Simulation(definition);
  await runSimulation(simulation, { through: TICKS, sinks: [await open(newRunInfo(simulation, TICKS))] });
}

/** The sides take turns, after a round that warms them up. The result is a row for each baseline. */
async function compare(name: string, ours: () => Promise<Cost>, baselines: Record<string, () => Promise<Cost>>) {
  const rounds: Cost[][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const costs: Cost[] = [];
    for (const side of [ours, ...Object.values(baselines)]) costs.push(await side());
    if (round > 0) rounds.push(costs);
  }
  const rate = (side: number): string => (TICKS / median(rounds.map((costs) => costs[side].seconds)) / 1000).toFixed(1);
  const processor = (side: number): string =>
    ((1e6 * median(rounds.map((costs) => costs[side].processorSeconds))) / TICKS).toFixed(1);
  return Object.keys(baselines).map((baseline, index) => {
    const ratios = rounds.map((costs) => costs[index + 1].seconds / costs[0].seconds);
    const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
    const both = (figure: (side: number) => string): string => `${figure(0)} / ${figure(index + 1)}`;
    return [name, baseline, both(rate), median(ratios).toFixed(2), range, both(processor)];
  });
}

/** Every point that a run stores, in order of time, as `writePoints` takes them. */
async function pointsOfRun(client: InfluxDB, url: string): Promise<IPoint[]> {
  await runInto((info) => openInfluxSink(`${url}/sample`, info));
  const answer = await client.queryRaw('SELECT * FROM /.*/ GROUP BY *', { database: 'sample', precision: 'ms' });
  await client.dropDatabase('sample');
  const points: (IPoint & { timestamp: number })[] = [];
  for (const { name, tags, columns, values } of answer.results[0].series) {
    const ownTags = Object.fromEntries(Object.entries(tags).filter(([, value]) => value !== '')) as IPoint['tags'];
    for (const row of values) {
      const fields = columns.map((column: string, index: number) => [column, row[index]]).slice(1);
      const present = fields.filter(([, value]: unknown[]) => value !== null);
      points.push({ measurement: name, tags: ownTags, fields: Object.fromEntries(present), timestamp: row[0] });
    }
  }
  return points.sort((a, b) => a.timestamp - b.timestamp);
}

async function compareInflux(server: InfluxServer): Promise<string[][]> {
  const client = new InfluxDB(server.url);
  const points = await pointsOfRun(client, server.url);
  const axisPoints = points.filter(({ measurement }) => measurement === 'axis').length;
  const counted = (write: () => Promise<unknown>) => async (): Promise<Cost> => {
    await client.createDatabase('bench');
    const cost = await costOf(write);
    const counts = await server.query('SELECT count(command) FROM axis GROUP BY axis', 'bench');
    if (counts.length * TICKS !== axisPoints || counts.some(({ count }) => count !== TICKS))
      throw new Error(`of ${TICKS} ticks, InfluxDB has ${JSON.stringify(counts)}`);
    await client.dropDatabase('bench');
    return cost;
  };
  const writePoints = (inFlight: number): Promise<unknown> => {
    let next = 0;
    const lane = async (): Promise<void> => {
      while (next < points.length) {
        next += BATCH_POINTS;
        await client.writePoints(points.slice(next - BATCH_POINTS, next), { database: 'bench', precision: 'ms' });
      }
    };
    return Promise.all(Array.from({ length: inFlight }, lane));
  };
  const ours = counted(() => runInto((info) => openInfluxSink(`${server.url}/bench`, info)));
  return compare('InfluxDB', ours, {
    '`writePoints`, each batch awaited (target 1.2)': counted(() => writePoints(1)),
    '`writePoints`, four batches in flight': counted(() => writePoints(4)),
  });
}

async function compareMqtt(qos: 0 | 1, window: number): Promise<string[][]> {
  const server = await startMosquitto({ config: [`max_inflight_messages ${window}`] });
  const counted = (publish: () => Promise<void>, each?: (topic: string, payload: string) => void) => async () => {
    const subscriber = await subscribe(server.url, each);
    return costOf(() => publish().then(() => subscriber.received(1, TICKS))).finally(subscriber.close);
  };
  const ours = (): Promise<void> => runInto((info) => openMqttSink(server.url, info, { qos }));
  const messages: [string, string][] = [];
  const bare = async (): Promise<void> => {
    const client = await mqtt.connectAsync(server.url, { protocolVersion: 5 });
    (client.stream as import('node:net').Socket).setNoDelay(true);
    let next = 0;
    const lane = async (): Promise<void> => {
      while (next < messages.length) await client.publishAsync(...messages[next++], { qos });
    };
    await Promise.all(Array.from({ length: window }, lane));
    await client.endAsync();
  };
  try {
    await counted(ours, (topic, payload) => messages.push([topic, payload]))();
    const name = qos === 0 ? 'MQTT, QoS 0' : `MQTT, QoS 1, ${window} in flight`;
    return await compare(name, counted(ours), { 'Bare MQTT.js (target 0.8)': counted(bare) });
  } finally {
    await server.close();
  }
}

const influx = await startInflux();
const rows = await compareInflux(influx).finally(influx.close);
rows.push(...(await compareMqtt(1, BROKER_WINDOW)));
rows.push(...(await compareMqtt(1, WIDE_WINDOW)));
rows.push(...(await compareMqtt(0, WIDE_WINDOW)));
printTable(
  ['Into', 'Baseline', 'Thousand ticks a second, run / baseline', 'Ratio', 'Range', 'µs of processor a tick'],
  rows,
);
console.log(`
Medians of ${ROUNDS} rounds of ${TICKS} ticks of cut-to-length. The run's time includes simulating and encoding; a
baseline is handed the same points (in batches of ${BATCH_POINTS}) or payloads ready-made. In every round, all ticks were
counted in the database or at a subscriber.`);
