import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeBundledTwin } from '../../src/dashboards/bundled.js';
import { is } from '../../src/dashboards/queries.js';
import { RollUps } from '../../src/publish/influx/roll-ups.js';
import { bundledTwins } from '../../src/twin/load/bundled.js';
import { MAIN } from '../support/cli.js';
import { hasServer, type InfluxServer, startInflux } from '../support/servers.js';
import { expectedOfLine, isFault, marginRows, perInterval, sortedBy, tagValues } from './expected.js';
import { expand, queriesOf, type View } from './grafana.js';

const FOLDER = new URL('../../dashboards/', import.meta.url);
const load = (name) => JSON.parse(readFileSync(new URL(`${name}.json`, FOLDER), 'utf8'));
const SAW = 'cut-to-length';
const HISTORY = { 'variable: history': [[{ name: 'autogen' }, { name: 'lineshaft_history' }]] };

it('has a check below for every dashboard', () => {
  expect(readdirSync(FOLDER).sort()).toEqual(
    [...bundledTwins(), 'plant', 'what-if'].map((name) => `${name}.json`).sort(),
  );
});

describe.skipIf(!hasServer('influxd'))('the dashboards on a real InfluxDB', { timeout: 60_000 }, () => {
  let influx: InfluxServer;
  let folder: string;
  const runs = {};
  let live: any;
  let sweep: any;

  async function lineshaft(...args: string[]) {
    const command = [MAIN, ...args, '--json', '--influx', `${influx.url}/plant`];
    // A run with faults ends with status 1.
    const { stdout, stderr } = await promisify(execFile)(process.execPath, command, { cwd: folder }).catch(
      (error) => error,
    );
    expect(stdout, stderr).not.toBe('');
    const result = JSON.parse(stdout);
    expect(result.error).toBeUndefined();
    const stored = (name) => influx.query(`SELECT * FROM "${name}" WHERE "run" = '${result.run}'`, 'plant');
    const [axis, line, event, health] = await Promise.all(['axis', 'line', 'event', 'health'].map(stored));
    return { result, axis, line, event, health };
  }

  beforeAll(async () => {
    influx = await startInflux();
    folder = mkdtempSync(join(tmpdir(), 'lineshaft-dashboards-'));
    await influx.query('CREATE DATABASE plant');
    await influx.query('CREATE DATABASE made');
    await influx.query('CREATE RETENTION POLICY lineshaft_history ON plant DURATION INF REPLICATION 1');
    // A real axis that never moves gives a residual and its faults. The saw is too fast to make good parts.
    writeFileSync(join(folder, 'still.csv'), 'time,real1\n0,0\n30,0\n');
    await Promise.all([
      ...bundledTwins().map(async (name) => {
        const set = name === SAW ? ['--set', 'speed=12', '--set', 'lag=0.01', '--set', 'runout=0.005'] : [];
        runs[name] = await lineshaft('run', name, '--for', '20s', '--trace', 'still.csv', ...set);
      }),
      lineshaft('sweep', SAW, '--find-max', 'speed=4..14', '--no-levers', '--for', '30s', '--threads', '1').then(
        ({ result }) => (sweep = result),
      ),
    ]);
    live = await lineshaft('live', SAW, '--for', '3s');
  }, 120_000);
  afterAll(async () => {
    await influx?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  /** The rows of each of a panel's queries, without those that only mark a gap. */
  async function ask(dashboard, name: string, view: View, database = 'plant'): Promise<any[][]> {
    const least = dashboard.panels.find(({ title }) => title === name)?.interval ?? '0ms';
    const interval = Math.max(
      view.interval,
      Number.parseInt(least, 10) * { ms: 1, s: 1000, m: 60_000 }[least.replace(/\d+/, '')],
    );
    const answers = queriesOf(dashboard)
      .get(name)
      ?.map((query) => influx.query(expand(query, { ...view, interval }), database));
    const hasValue = (row) =>
      Object.entries(row).some(([key, value]) => key !== 'time' && key !== 'twin' && value !== null);
    const isEmptyCount = (row) => row.twin && row.rejects === 0;
    // Grafana lists each value of a variable once.
    const once = (rows) => sortedBy([...new Map(rows.map((row) => [row.value ?? row.name, row])).values()], 'value');
    return (await Promise.all(answers ?? [])).map((rows) =>
      name.startsWith('variable:') ? once(rows) : rows.filter((row) => hasValue(row) && !isEmptyCount(row)),
    );
  }

  async function checkAll(dashboard, view: View, expected) {
    expect([...queriesOf(dashboard).keys()].sort()).toEqual(Object.keys(expected).sort());
    const declared = dashboard.templating.list.map(({ name }) => name);
    expect(declared).toEqual(expect.arrayContaining(Object.keys(view.variables)));
    for (const [name, rows] of Object.entries(expected))
      expect.soft(await ask(dashboard, name, view), name).toMatchObject(rows as any);
  }

  const around = ({ line }) => ({ from: line[0].time - 1000, to: line.at(-1).time + 1000 });
  const runsOf = (name) => [runs[name], ...(name === SAW ? [live] : [])];

  it.each(
    bundledTwins().flatMap(
      (name) =>
        [
          [name, 200],
          [name, 1000],
        ] as const,
    ),
  )('%s at an interval of %d ms', async (name, interval) => {
    const run = runs[name];
    expect(run.result.kpis.parts).toBeGreaterThan(0);
    expect(run.result.residuals[0].excursions).toBeGreaterThan(0);
    await checkAll(
      load(name),
      { ...around(run), interval, variables: { run: run.result.run, history: 'lineshaft_history' } },
      {
        ...expectedOfLine(describeBundledTwin(name), run, interval),
        ...HISTORY,
        'variable: run': tagValues(runsOf(name).map(({ result }) => result.run)),
      },
    );
  });

  it('the plant', async () => {
    const saw = runs[SAW];
    const view = {
      from: around(saw).from - 60_000,
      to: around(live).to,
      interval: 2000,
      variables: { twin: [SAW], history: '' },
    };
    const worst = (field) => perInterval(live.health, field, 2000, (values) => ({ most: Math.max(...values) }));
    const rejects = saw.event.filter(({ good }) => good === 0);
    expect(rejects.length * live.health.length).toBeGreaterThan(0);
    const p99 = worst('lateness_p99');
    const ticks = [...saw.axis, ...live.axis];
    await checkAll(load('plant'), view, {
      ...HISTORY,
      'variable: twin': tagValues(bundledTwins()),
      $twin: [[{ state: expect.closeTo(6, 1) }]],
      Totals: [
        [saw, live].map(({ result: { run, kpis } }) => ({
          twin: SAW,
          run,
          Good: kpis.good,
          Rejects: kpis.rejects,
          Faults: kpis.faults,
        })),
      ],
      Rejects: [perInterval(rejects, 'good', 60_000, ({ length }) => ({ rejects: length }))],
      'Latest faults': [
        saw.event
          .filter(isFault)
          .map(({ message }) => ({ twin: SAW, message }))
          .reverse(),
      ],
      'Clock lateness': [worst('lateness_max').map(({ time, most }, at) => ({ time, max: most, p99: p99[at].most }))],
      'Delivery lag': [worst('lag').map(({ time, most }) => ({ time, lag: most }))],
      'Stale feeds': [perInterval(ticks, 'time', 2000, () => ({ twin: SAW, stale: 0 }))],
      'Last report': [[{ time: live.health.at(-1).time, twin: SAW, Running: 0 }]],
    });
    const [totals] = await ask(load('plant'), 'Totals', { ...view, variables: { twin: bundledTwins(), history: '' } });
    expect(totals).toHaveLength(bundledTwins().length + 1);
  });

  it('what-if and runs', async () => {
    const results = runsOf(SAW).map(({ result }) => result);
    const ids = results.map(({ run }) => run);
    const variables = { twin: SAW, sweep: sweep.sweep, others: '', runs: ids, history: 'lineshaft_history' };
    const points = sortedBy(
      sweep.rows.map((row) => ({ ...row, x: row.set.speed })),
      'x',
    );
    const having = (field) => points.filter((row) => row[field] !== undefined);
    const { value, failsAt, safeValue, reason } = sweep.limit;
    // InfluxDB orders series by name before run.
    const each = (rows) => [
      sortedBy(
        results.flatMap(({ run, analytics, kpis }) => rows(analytics, kpis).map((row) => ({ run, ...row }))),
        'name',
      ),
    ];
    await checkAll(
      load('what-if'),
      { from: 0, to: 1, interval: 1000, variables },
      {
        ...HISTORY,
        'variable: twin': [[...tagValues(bundledTwins())[0]]],
        'variable: sweep': tagValues([sweep.sweep]),
        'variable: parameter': tagValues(['speed']),
        'variable: others': [[]],
        'variable: runs': tagValues(ids),
        Limit: [
          [
            {
              Parameter: 'speed',
              Limit: value,
              'Fails at': failsAt,
              'Safe up to': safeValue,
              Outcome: 'found',
              Reason: reason,
            },
          ],
        ],
        'Yield against $parameter': [
          having('yield').map((row) => ({ x: row.x, Yield: row.yield, Low: row.yieldLow, High: row.yieldHigh })),
        ],
        'Good parts an hour against $parameter': [points.map(({ x, goodPerHour }) => ({ x, Good: goodPerHour }))],
        'Time to spare against $parameter': [points.map(({ x, leastSpare }) => ({ x, Least: leastSpare }))],
        Points: [
          points.map(({ x, passed, parts, rejects }) => ({
            Value: x,
            Passed: +passed,
            Parts: parts,
            Rejects: rejects,
          })),
        ],
        Production: each(({ to, production }, { good, rejects }) => [
          { Covers: to, Good: good, Rejects: rejects, Yield: production.yield, 'Good an hour': production.goodPerHour },
        ]),
        Quality: each(({ quality }) =>
          quality
            ? [
                {
                  Mean: quality.mean,
                  Deviation: quality.deviation,
                  Least: quality.min,
                  Most: quality.max,
                  Cpk: quality.cpk,
                },
              ]
            : [],
        ),
        Axes: each(({ axes }) =>
          axes.map(({ name, error, velocity }) => ({
            name,
            'Peak error': error.peak,
            'RMS error': error.rms,
            'Peak speed (/s)': velocity.peak,
          })),
        ),
        'Time to spare': each(({ cycle }) =>
          cycle ? [{ Least: cycle.leastSpare, Mean: cycle.meanSpare, Overruns: cycle.overruns }] : [],
        ),
        Margins: each((analytics) => marginRows(analytics)),
      },
    );
  });

  describe('with made-up ticks', () => {
    const START = Date.UTC(2026, 0, 1);
    const view = (to, interval) => ({ from: START, to: START + to, interval, variables: { run: 'r', history: '' } });
    const write = async (lines) => {
      const response = await fetch(`${influx.url}/write?db=made&precision=ms`, {
        method: 'POST',
        body: lines.join('\n'),
      });
      expect(response.status).toBe(204);
    };

    // A minute: running at 6 for 20 s, standing for 20 s, and then stale. One tick has an error of 100 in.
    beforeAll(async () => {
      const rollUps = new RollUps({ twin: SAW, run: 'r' });
      const lines: string[] = [];
      for (let tick = 1; tick <= 30_000; tick++) {
        const error = tick === 7777 ? 100 * 8000 : 0;
        const stale = tick >= 20_000;
        const masters = [{ speed: stale ? undefined : tick < 10_000 ? 6 : 0 }];
        const point: any = {
          tick,
          stale,
          masters,
          axes: [{ axis: 'axis1', error, status: 0 }],
          parts: 0,
          rejects: 0,
          faults: 0,
        };
        lines.push(
          `axis,twin=${SAW},run=r,axis=axis1 error=${error} ${START + 2 * tick}`,
          ...(rollUps.add(point, START + 2 * tick)?.lines ?? []),
        );
      }
      await write(lines);
    });

    it.each([2, 200, 1000, 60_000, 3_600_000])(
      'keeps a spike of one tick at an interval of %d ms',
      async (interval) => {
        const [ticks, seconds] = await ask(load(SAW), 'Following error', view(60_000, interval), 'made');
        expect(interval < 1000 ? seconds : ticks).toEqual([]);
        expect([...ticks, ...seconds].map(({ max }) => max).filter(Boolean)).toEqual([100]);
      },
    );

    it.each([
      [15, 'Running'],
      [35, 'Stopped'],
      [41, 'Stale'],
      [59, 'Stale'],
      [80, 'Not running'],
    ])('at %d s the state is %s', async (seconds, text) => {
      const [[row]] = await ask(load(SAW), 'State', view(seconds * 1000, 1000), 'made');
      const { mappings, noValue } = load(SAW).panels.find(({ title }) => title === 'State').fieldConfig.defaults;
      const shown = row
        ? mappings.find(({ options }) => row.state >= options.from && row.state <= options.to).options.result.text
        : noValue;
      expect(shown).toBe(text);
    });

    it.each(["it's", '$run', 'a/[[run]].é'])('takes %s as text', async (text) => {
      await write([`names,name=${text} n=1 1`, 'names,name=r n=2 1']);
      const rows = await influx.query(expand(`SELECT * FROM names WHERE ${is('name', text)}`, view(0, 2)), 'made');
      expect(rows).toMatchObject([{ name: text }]);
    });
  });
});
