/** The bytes that one live twin sends and stores in a day, scaled up from a few simulated minutes. */
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Analytics } from '../../dist/analytics/figures/analytics.js';
import {
  type Feed,
  loadTarget,
  openInfluxSink,
  openMqttSink,
  openStore,
  runSimulation,
  Simulation,
  startJournal,
  TICKS_PER_SECOND,
} from '../../dist/index.js';
import { newRunInfo } from '../../dist/twin/run.js';
import { startInflux, startMosquitto } from '../../tests/support/servers.js';
import { printTable } from '../measure.js';
import { roughEncoder } from '../rough-encoder.js';

const MINUTES = 5;
const TICKS = MINUTES * 60 * TICKS_PER_SECOND;
const TICKS_A_DAY = 86_400 * TICKS_PER_SECOND;
const PATIENCE_MILLISECONDS = 60_000;

function bytesIn(folder: string): number {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => statSync(join(folder, name), { throwIfNoEntry: false }))
    .reduce((sum, entry) => sum + (entry?.isFile() ? entry.size : 0), 0);
}

/** Stands before a server, and counts the bytes that it is sent. */
async function meter(url: string): Promise<{ url: string; bytes: number }> {
  const { protocol, hostname, port } = new URL(url);
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: hostname, port: Number(port), noDelay: true });
    client.on('error', () => server.destroy());
    server.on('error', () => client.destroy());
    client.on('data', ({ length }) => {
      metered.bytes += length;
    });
    client.pipe(server).pipe(client);
  });
  await once(relay.listen(0, hostname).unref(), 'listening');
  const metered = { url: `${protocol}//${hostname}:${(relay.address() as AddressInfo).port}`, bytes: 0 };
  return metered;
}

// InfluxDB compresses its log into data files once writing has stopped for this long.
process.env.INFLUXDB_DATA_CACHE_SNAPSHOT_WRITE_COLD_DURATION = '2s';
const [broker, influx] = await Promise.all([startMosquitto({ config: ['max_inflight_messages 500'] }), startInflux()]);
const scratch = mkdtempSync(join(tmpdir(), 'lineshaft-bench-'));

async function measure(name: string, feed?: Feed): Promise<number[]> {
  const [toBroker, toInflux] = await Promise.all([meter(broker.url), meter(influx.url)]);
  const simulation = new Simulation(loadTarget('cut-to-length').definition, { feed: feed?.start });
  const info = newRunInfo(simulation, TICKS);
  const analytics = new Analytics(simulation);
  // `paced` gives the short records of a live run, without its wait.
  const header = { run: info.run, startMilliseconds: info.startMilliseconds, paced: true, feed: feed?.start };
  const journal = await startJournal(await openStore(join(scratch, name)), simulation, header);
  const sinks = [
    await openMqttSink(toBroker.url, info),
    await openInfluxSink(`${toInflux.url}/${name}`, info, { analytics, figuresThroughout: true }),
  ];
  await runSimulation(simulation, { through: TICKS, feed, recorders: [journal, analytics], sinks });
  const [{ count }] = await influx.query(`SELECT count(command) FROM axis WHERE axis = 'axis1'`, name);
  if (count !== TICKS) throw new Error(`of ${TICKS} ticks, InfluxDB has ${count}`);
  const deadline = performance.now() + PATIENCE_MILLISECONDS;
  while (bytesIn(join(influx.folder, 'wal', name)) > 0) {
    if (performance.now() > deadline) throw new Error('InfluxDB has not compressed its log');
    await sleep(200);
  }
  // Its index of series is set aside in advance, and does not grow with the ticks.
  const stored = bytesIn(join(influx.folder, 'data', name, 'autogen'));
  return [toBroker.bytes, toInflux.bytes, stored, bytesIn(join(scratch, name))];
}

try {
  const cases = [await measure('simulated'), await measure('fed', roughEncoder())];
  const kinds = ['MQTT, sent at QoS 1', 'Line protocol, sent', 'InfluxDB, on disk', 'Journal, on disk'];
  printTable(
    ['Data', 'Simulated master: bytes a tick', 'MB a day', 'Fed by a noisy encoder: bytes a tick', 'MB a day'],
    kinds.map((kind, index) => [
      kind,
      ...cases.flatMap((bytes) => {
        const each = bytes[index] / TICKS;
        return [each.toFixed(each < 10 ? 2 : 0), ((each * TICKS_A_DAY) / 1e6).toFixed(0)];
      }),
    ]),
  );
  console.log(`
From ${MINUTES} simulated minutes of cut-to-length (two axes), with its events, roll-ups and figures. What is sent is counted at the
socket, without TCP's own headers. The database has no history policy, and its files have had their first compression.`);
} finally {
  await Promise.all([broker.close(), influx.close()]);
  rmSync(scratch, { recursive: true });
}
