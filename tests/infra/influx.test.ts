import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { LiveTwin } from '../../src/host/live-twin.js';
import { projectToInflux } from '../../src/host/servers.js';
import { FileStore } from '../../src/journal/files/file-store.js';
import { HealthWriter } from '../../src/publish/influx/health.js';
import { openInfluxSink } from '../../src/publish/influx/sink.js';
import { LatenessMeter } from '../../src/streams/lateness-meter.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { Simulation } from '../../src/twin/simulation.js';
import { feed, PATIENTLY, runInfo } from '../publish/synthetic.js';
import { scratch } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { hasServer, startInflux } from '../support/servers.js';

const infra = (path) => fileURLToPath(new URL(`../../infra/${path}`, import.meta.url));
const { rules } = parse(readFileSync(infra('grafana/alerting/lineshaft.yaml'), 'utf8')).groups[0];
const setUp = (...args) => spawnSync(process.execPath, [infra('influxdb/set-up.mjs'), ...args], { encoding: 'utf8' });

/** The twins for which a rule's condition holds. Its queries run on the server, and its expressions here. */
async function firing(server, title, now) {
  const rule = rules.find((each) => each.title === title);
  const results = {};
  for (const { refId, relativeTimeRange: span, model } of rule.data) {
    if (model.type === 'reduce') results[refId] = results[model.expression];
    else if (model.rawQuery) {
      const filter = `time >= ${now - span.from * 1000}ms and time <= ${now - span.to * 1000}ms`;
      const rows = await server.query(model.query.replace('$timeFilter', filter), 'db');
      results[refId] = Object.fromEntries(rows.map((row) => [row.twin, Object.values(row).at(-1)]));
    }
  }
  const { expression } = rule.data.find(({ refId }) => refId === rule.condition).model;
  const holds = (twin, term) => {
    const [left, operator, right] = term.split(' ');
    const [a, b] = [left, right].map((side) => (side[0] === '$' ? results[side.slice(1)][twin] : Number(side)));
    return { '>': a > b, '==': a === b }[operator];
  };
  return Object.keys(results.A).filter((twin) => expression.split(' && ').every((term) => holds(twin, term)));
}

it('measures lateness afresh for each interval', () => {
  const meter = new LatenessMeter();
  const sinceLast = meter.intervals();
  meter.record(40);
  expect(sinceLast()).toMatchObject({ ticks: 1, worstMilliseconds: 40 });
  for (let tick = 0; tick < 500; tick++) meter.record(tick === 7 ? 9 : 1);
  expect(sinceLast()).toMatchObject({ ticks: 500, p99Milliseconds: 1, worstMilliseconds: 9 });
  expect(meter.report()).toMatchObject({ ticks: 501, worstMilliseconds: 40 });
});

describe.skipIf(!hasServer('influxd'))('on a real InfluxDB', { timeout: 60_000 }, () => {
  it('the set-up script makes and changes its own policies, and no others', async () => {
    const server = await closing(startInflux());
    const policies = async (database) =>
      (await server.query('SHOW RETENTION POLICIES', database)).map(
        (row) => `${row.name} ${row.duration} ${row.default}`,
      );
    expect(setUp(`${server.url}/db`, '2d').status).toBe(0);
    expect(await policies('db')).toEqual(['lineshaft_raw 48h0m0s true', 'lineshaft_history 0s false']);
    expect(setUp(`${server.url}/db`, '1w').status).toBe(0);
    expect(setUp(`${server.url}/db`, '7')).toMatchObject({ status: 1, stderr: expect.stringContaining('like 12h') });
    expect(await policies('db')).toEqual(['lineshaft_raw 168h0m0s true', 'lineshaft_history 0s false']);
    await server.query('CREATE DATABASE own');
    expect(setUp(`${server.url}/own`, '2d').stdout).toContain('left as it is');
    expect(await policies('own')).toEqual(['autogen 0s true']);
  });

  it('rejects fire for five minutes, and only for the twin that made them', async () => {
    const server = await closing(startInflux());
    const now = Date.now();
    for (const [name, ticks] of Object.entries({ sound: 700, rejecting: 2000 })) {
      const sink = await openInfluxSink(`${server.url}/db`, { ...runInfo(name), startMilliseconds: now - 10_000 });
      await feed(sink, 1, ticks);
      await sink.close();
    }
    expect(await firing(server, 'Rejects', now)).toEqual(['rejecting']);
    expect(await firing(server, 'Rejects', now + 300_000)).toEqual([]);
  });

  it('a twin that was cut off fires as silent, and one that ended does not', async () => {
    const server = await closing(startInflux());
    const run = async (name, isCutOff) => {
      const simulation = new Simulation(loadTarget(name, {}).definition);
      const twin = await LiveTwin.start(new FileStore(scratch()), simulation, { through: 1300 });
      await projectToInflux(twin, `${server.url}/db`);
      if (isCutOff) twin.leaveUnfinished();
      await twin.run();
    };
    await Promise.all([run('cut-to-length', false), run('web-sync', true)]);
    const health = await server.query(`SELECT * FROM health WHERE twin = 'cut-to-length'`, 'db');
    expect(health[0]).toMatchObject({ running: 1, stale: 0, lateness_p99: expect.any(Number) });
    expect(health.at(-1)).toMatchObject({ running: 0, tick: 1300, lag: 0 });
    for (const { title } of rules) expect(await firing(server, title, Date.now())).toEqual([]);
    expect(await firing(server, 'Silent twin', Date.now() + 31_000)).toEqual(['web-sync']);
  });

  it('health from an outage arrives afterwards, and fires for a stale feed and a lag', async () => {
    const server = await closing(startInflux());
    await server.query('CREATE DATABASE db');
    await server.kill();
    const states = { well: { lag: 0.4, stale: 0 }, unfed: { lag: 0.4, stale: 1 }, behind: { lag: 90, stale: 0 } };
    const writers = Object.entries(states).map(([name, state]) => {
      let tick = 0;
      return new HealthWriter(`${server.url}/db`, runInfo(name), () => ({ ...state, tick: ++tick }));
    });
    await sleep(1300);
    await server.restart();
    await expect
      .poll(() => server.query('SELECT tick FROM health WHERE tick = 1 GROUP BY *', 'db'), PATIENTLY)
      .toHaveLength(3);
    await Promise.all(writers.map((writer) => writer.close(false)));
    expect(await firing(server, 'Stale feed', Date.now())).toEqual(['unfed']);
    expect(await firing(server, 'Delivery behind', Date.now())).toEqual(['behind']);
  });
});
