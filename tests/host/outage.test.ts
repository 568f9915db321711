import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { openInfluxProjection } from '../../src/host/influx-projection/projection.js';
import { FileStore } from '../../src/journal/files/file-store.js';
import { resumeJournal, startJournal } from '../../src/journal/start.js';
import { openInfluxSink } from '../../src/publish/influx/sink.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { newRunInfo, runSimulation } from '../../src/twin/run.js';
import { Simulation } from '../../src/twin/simulation.js';
import { ACCOUNT, PATIENTLY, withAccount } from '../publish/synthetic.js';
import { scratch } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { hasServer, startInflux } from '../support/servers.js';

const newSimulation = () => new Simulation(loadTarget('cut-to-length', {}).definition);

async function newSource(options = {}) {
  const simulation = newSimulation();
  const store = new FileStore(scratch());
  const info = newRunInfo(simulation);
  const { run, startMilliseconds } = info;
  const writer = await startJournal(store, simulation, { run, startMilliseconds, paced: true }, options);
  return { simulation, store, writer, info };
}

async function resume({ store, info }) {
  const resumed = await resumeJournal(store);
  return { ...resumed, store, info: { ...info, startMilliseconds: resumed.writer.header.startMilliseconds } };
}

async function project(url, source, options = {}) {
  const notices: string[] = [];
  const onNotice = (notice) => notices.push(notice);
  const projection = await openInfluxProjection(`${url}/live`, source, { onNotice, ...options });
  const most = { queuedTicks: 0 };
  const record = (simulation) => {
    source.writer.record(simulation);
    projection.record(simulation);
    most.queuedTicks = Math.max(most.queuedTicks, projection.queuedTicks);
  };
  const runTo = (through, pace = 40) => runSimulation(source.simulation, { through, pace, recorders: [{ record }] });
  const close = () => projection.close().finally(() => source.writer.close());
  return { projection, notices, most, runTo, close };
}

async function expectRolledUp(server) {
  const picks = 'count(error) AS ticks, min(command) AS command_min, max(error) AS error_max';
  const span = 'time > now() - 1h AND time < now() + 1h';
  const grouped = await server.query(`SELECT ${picks} FROM axis WHERE ${span} GROUP BY time(1s), * fill(none)`, 'live');
  expect(await server.query('SELECT ticks, command_min, error_max FROM axis_1s GROUP BY *', 'live')).toEqual(grouped);
}

/** Compares with an unbroken run through the plain sink. `shift(tick)` is how much later a tick should be stamped. */
async function expectWhole(server, info, through, shift = (_tick) => 0) {
  const sink = await openInfluxSink(`${server.url}/unbroken`, { ...info, paced: false });
  await runSimulation(newSimulation(), { through, sinks: [sink] });
  await expectRolledUp(server);
  for (const measurement of ['axis', 'line', 'event']) {
    const rows = (database) => server.query(`SELECT * FROM "${measurement}" GROUP BY *`, database);
    const expected = await rows('unbroken');
    for (const row of expected) row.time += shift((row.time - info.startMilliseconds) / 2);
    const actual = await rows('live');
    expect(expected.length).toBeGreaterThan(0);
    expect(actual.length).toBe(expected.length);
    expect(actual.find((row, index) => JSON.stringify(row) !== JSON.stringify(expected[index]))).toBeUndefined();
  }
}

describe.skipIf(!hasServer('influxd'))('InfluxDB as a projection of the journal', { timeout: 90_000 }, () => {
  it('has the points of an unbroken run after an outage of 70 s, with a bounded queue', async () => {
    const server = await closing(startInflux());
    const source = await newSource();
    const { projection, notices, most, runTo, close } = await project(server.url, source);
    await runTo(2000);
    await server.kill();
    await runTo(37_000);
    expect(projection.lagTicks).toBeGreaterThanOrEqual(35_000);
    await server.restart();
    await runTo(39_000, 4);
    await expect.poll(() => projection.lagTicks, PATIENTLY).toBe(0);
    await runTo(40_007);
    await close();
    expect(most.queuedTicks).toBeLessThanOrEqual(15_050);
    expect(notices.join('\n')).toMatch(/until it is back[\s\S]*back, catching up[\s\S]*caught up/);
    await expectWhole(server, source.info, 40_007);
  });

  it('says how to rebuild if the server is away at the end, and a resumed run delivers the rest', async () => {
    const server = await closing(startInflux());
    const source = await newSource();
    const first = await project(server.url, source, { outageMilliseconds: 200 });
    await first.runTo(1000, 1);
    await expect.poll(() => first.projection.lagTicks, PATIENTLY).toBe(0);
    await server.kill();
    await first.runTo(1500, 1);
    await expect(first.close()).rejects.toThrow(/up to tick 1000 of 1500.*lineshaft replay .* --influx/);

    await server.restart();
    const resumed = await resume(source);
    expect(Object.values(resumed.marks)).toEqual([1000]);
    const second = await project(server.url, resumed);
    await second.runTo(5000);
    await second.close();
    const shift = resumed.info.startMilliseconds - source.info.startMilliseconds;
    expect(shift).toBeGreaterThan(0);
    await expectWhole(server, source.info, 5000, (tick) => (tick > 1500 ? shift : 0));
  });

  it('completes the second in which a run was handed over, however often', async () => {
    const server = await closing(startInflux());
    let source = await newSource();
    // Each part runs ahead of the wall clock, so the next goes on within the same second.
    for (const through of [5120, 5130, 5130, 5900]) {
      const { runTo, close } = await project(server.url, source);
      await runTo(through);
      await close();
      await expectRolledUp(server);
      if (through < 5900) source = await resume(source);
    }
  });

  it('sends nothing that the journal has not stored, however long that takes', async () => {
    const server = await closing(startInflux());
    const source = await newSource();
    Object.defineProperty(source.writer, 'storedTick', { value: 500, configurable: true });
    const { most, runTo, close } = await project(server.url, source, { queueTicks: 1000 });
    await runTo(8000);
    await sleep(300);
    expect(await server.query('SELECT max(tick) FROM line', 'live')).toMatchObject([{ max: 500 }]);
    expect(most.queuedTicks).toBeLessThanOrEqual(1500);
    Reflect.deleteProperty(source.writer, 'storedTick');
    await close();
    await expectWhole(server, source.info, 8000);
  });

  it('names the ticks that retention removed before they were delivered', async () => {
    const server = await closing(startInflux());
    const source = await newSource({ retention: { ticks: 4000 }, checkpointTicks: 500 });
    const { notices, runTo, close } = await project(server.url, source);
    await server.kill();
    await runTo(30_000);
    await server.restart();
    await expect(close()).rejects.toThrow(/ticks never arrived, because retention/);
    const holes = notices.map((notice) => /ticks (\d+) to (\d+) .* retention/.exec(notice)).filter(Boolean);
    const lost = holes.reduce((sum, [, first, last]: any) => sum + (last - first + 1), 0);
    const [{ count }] = await server.query(`SELECT count(command) FROM axis WHERE axis = 'axis1'`, 'live');
    expect(lost).toBeGreaterThan(0);
    expect(count).toBe(30_000 - lost);
  });

  it('fails the run when the server refuses its credentials', async () => {
    const server = await closing(startInflux({ auth: ACCOUNT }));
    await server.query(`CREATE USER twin WITH PASSWORD 'first' WITH ALL PRIVILEGES`);
    const url = withAccount(server.url, 'first').replace(ACCOUNT.username, 'twin');
    const { runTo, close } = await project(url, await newSource());
    await server.query('DROP USER twin');
    await expect(runTo(100_000, 4)).rejects.toThrow(/refused access/);
    await expect(close()).rejects.toThrow(/refused access/);
  });
});
