import { describe, expect, it } from 'vitest';
import { openInfluxSink } from '../../../src/publish/influx/sink.js';
import { loadTarget } from '../../../src/twin/load/load-target.js';
import { newRunInfo, runSimulation } from '../../../src/twin/run.js';
import { Simulation } from '../../../src/twin/simulation.js';
import { closing } from '../../support/closing.js';
import { hasServer, startInflux } from '../../support/servers.js';
import { feed, range, runInfo, START, tickAt } from '../synthetic.js';

const FIELDS = ['command', 'actual', 'error', 'velocity', 'ratio'];
const BITS = ['moving', 'following', 'ramping', 'atRatio', 'shifting', 'waiting', 'limited', 'driveOff', 'tripped'];

async function store(url, first, last, info = runInfo('saw'), options = {}) {
  const sink = await openInfluxSink(url, info, options);
  await feed(sink, first, last);
  await sink.close();
}

describe.skipIf(!hasServer('influxd'))('roll-ups', { timeout: 60_000 }, () => {
  it("equal InfluxDB's own grouping of a real run's raw points", async () => {
    const server = await closing(startInflux());
    const simulation = new Simulation(loadTarget('cut-to-length', {}).definition);
    const sink = await openInfluxSink(`${server.url}/db`, {
      ...newRunInfo(simulation),
      startMilliseconds: START + 333,
    });
    await runSimulation(simulation, { through: 7100, sinks: [sink] });
    const picks = FIELDS.flatMap((field) => ['min', 'max', 'mean'].map((how) => `${how}(${field}) AS ${field}_${how}`));
    const grouped = `WHERE time >= ${START}ms AND time < ${START + 20_000}ms GROUP BY time(1s), * fill(none)`;
    const expected = await server.query(`SELECT count(error) AS ticks, ${picks} FROM axis ${grouped}`, 'db');
    const rolled = await server.query('SELECT * FROM axis_1s GROUP BY *', 'db');
    const raw = await server.query('SELECT status FROM axis GROUP BY *', 'db');
    expect([rolled.length, expected.length]).toEqual([30, 30]);
    for (const [index, row] of expected.entries()) {
      for (const key of Object.keys(row).filter((key) => key.endsWith('_mean'))) row[key] = expect.closeTo(row[key], 6);
      const statuses = raw
        .filter(({ axis, time }) => axis === row.axis && time >= row.time && time < row.time + 1000)
        .map(({ status }) => status);
      const shares = BITS.map((name, bit) => [name, statuses.filter((each) => (each >> bit) & 1).length / row.ticks]);
      const status_any = statuses.reduce((any, each) => any | each);
      expect(rolled[index]).toEqual({ ...row, ...Object.fromEntries(shares), status_any });
    }
  });

  it('keep a spike of one tick, and leave out what a stale tick lacks', async () => {
    const server = await closing(startInflux());
    const sink = await openInfluxSink(`${server.url}/db`, runInfo('saw'));
    for (const tick of range(1, 1000).map(tickAt)) {
      if (tick.tick === 601) tick.masters[0].speed = 406;
      if (tick.tick >= 900) tick.masters[0].speed = undefined;
      if (tick.tick >= 900) tick.stale = true;
      if (tick.tick === 700 || tick.tick === 701) tick.axes[0].residual = tick.tick === 700 ? -3 : 9;
      sink.write(tick);
    }
    await sink.close();
    expect(await server.query('SELECT * FROM line_1s', 'db')).toMatchObject([
      { time: START, ticks: 499, speed_max: 6, parts: 0, stale: 0 },
      { ticks: 500, speed_min: 6, speed_max: 406, speed_mean: 7, parts: 2, good: 1, rejects: 1, faults: 0, stale: 0.2 },
      { ticks: 1, speed_mean: null, stale: 1 },
    ]);
    expect(await server.query('SELECT /residual/ FROM axis_1s', 'db')).toEqual([
      { time: START + 1000, residual_min: -3, residual_max: 9, residual_mean: 3 },
    ]);
  });

  it('never put part of a second over the whole, and do put the whole over a part', async () => {
    const server = await closing(startInflux());
    const ticks = async () => (await server.query('SELECT ticks FROM line_1s', 'db')).map((row) => row.ticks);
    await store(`${server.url}/db`, 700, 1600);
    expect(await ticks()).toEqual([300, 500, 101]);
    await store(`${server.url}/db`, 1, 2100);
    const whole = await server.query('SELECT * FROM axis_1s', 'db');
    await store(`${server.url}/db`, 700, 1600);
    await store(`${server.url}/db`, 2010, 2020);
    expect(await ticks()).toEqual([499, 500, 500, 500, 101]);
    expect(await server.query('SELECT * FROM axis_1s', 'db')).toEqual(whole);
  });

  it('reach the history with the events when the raw ticks are too old to keep, and say so once', async () => {
    const server = await closing(startInflux());
    await server.query('CREATE DATABASE db WITH DURATION 1d');
    await server.query('CREATE RETENTION POLICY lineshaft_history ON db DURATION INF REPLICATION 1');
    const notices: string[] = [];
    await store(`${server.url}/db`, 1, 6000, runInfo('saw'), { onNotice: (notice) => notices.push(notice) });
    await store(`${server.url}/db`, 700, 800);
    expect(notices).toEqual([expect.stringMatching(/older than its default retention policy.*lineshaft_history/)]);
    const count = async (field, from) => (await server.query(`SELECT ${field} FROM ${from}`, 'db'))[0]?.n;
    expect(await count('sum(ticks) AS n', 'lineshaft_history.axis_1s')).toBe(12_000);
    expect(await count('count(sequence) AS n', 'lineshaft_history.event')).toBe(14);
    expect(await count('count(command) AS n', 'lineshaft_history.axis, axis')).toBeUndefined();

    await store(`${server.url}/db`, 1, 1000, { ...runInfo('saw'), run: 'new', startMilliseconds: Date.now() - 9000 });
    expect(await count('count(command) AS n', 'axis')).toBe(2000);
    expect(await count('sum(ticks) AS n', '""."axis_1s"')).toBe(2000);
    expect(await count('count(command) AS n', 'lineshaft_history.axis')).toBeUndefined();
  });
});
