import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runsOf } from '../../src/dashboards/queries.js';
import { hasServer, type InfluxServer, startInflux } from '../support/servers.js';
import { expand, queriesOf, type View } from './grafana.js';

const queries = queriesOf(readFileSync(new URL('../../dashboards/cut-to-length.json', import.meta.url), 'utf8'));
const START = Date.UTC(2026, 0, 1);
const WHOLE: View = { from: START, to: START + 4000, interval: '1m', run: 'b' };

/** Four seconds of a line. `gain` makes the figures of other runs and twins stand out if they leak in. */
function points(twin: string, run: string, gain: number): string[] {
  const tags = `twin=${twin},run=${run}`;
  const lines: string[] = [];
  for (let tick = 1; tick <= 2000; tick++) {
    const time = START + 2 * tick;
    const error = tick === 777 ? 400 : tick === 1333 ? -240 : 8;
    const carriage = `actual=${96 * tick * gain},velocity=${48000 * gain},ratio=${gain},error=${error * gain}`;
    lines.push(`axis,${tags},axis=axis1 command=1,${carriage} ${time}`);
    lines.push(`axis,${tags},axis=axis2 command=1,actual=${-20 * tick},velocity=-10000,ratio=0,error=-16 ${time}`);
    if (tick % 50 !== 0) continue;
    const totals = `parts=${Math.floor(tick / 600) * gain},rejects=${tick >= 1200 ? 2 : 0},faults=${+(tick >= 1500)}`;
    lines.push(`line,${tags} tick=${tick},speed=${(tick <= 1000 ? 6 : 7.5) * gain},${totals} ${time}`);
  }
  const event = (at: number, kind: string, type: string, slot: number, fields: string) =>
    lines.push(`event,${tags},kind=${kind},type=${type},slot=${slot} sequence=${at + slot},${fields} ${START + at}`);
  event(200, 'note', 'trim', 0, 'message="trimmed"');
  event(1200, 'part', 'cut', 0, 'message="first",good=1,value=36.001,error=0.001');
  event(2400, 'part', 'cut', 0, 'message="second",good=0,reason="long",value=36.05,error=0.05');
  event(2400, 'part', 'cut', 1, 'message="third",good=0,reason="short",value=35.9,error=-0.1');
  event(3000, 'fault', 'travel-limit', 0, 'message="end of travel"');
  event(3100, 'error', 'refused', 0, 'message="bad ratio"');
  return lines;
}

describe.skipIf(!hasServer('influxd'))('the cut-to-length dashboard on a real InfluxDB', () => {
  let influx: InfluxServer;

  beforeAll(async () => {
    influx = await startInflux();
    await influx.query('CREATE DATABASE lineshaft');
    const runs = [points('cut-to-length', 'b', 1), points('cut-to-length', 'a', 9)];
    const body = [...runs, points('other', 'b', -9), points("it's", 'c', 9)].flat().join('\n');
    const response = await fetch(`${influx.url}/write?db=lineshaft&precision=ms`, { method: 'POST', body });
    expect(response.status).toBe(204);
  });
  afterAll(() => influx?.close());

  /** The rows of each of a panel's targets. */
  const ask = (name: string, view = WHOLE) =>
    Promise.all((queries.get(name) ?? []).map(({ query }) => influx.query(expand(query, view), 'lineshaft')));

  const expected = {
    'Line speed': [[{ speed: 7.5 }]],
    Parts: [[{ parts: 3 }]],
    Rejects: [[{ rejects: 2 }]],
    Faults: [[{ faults: 1 }]],
    'Part length error': [[{ time: START + 1200, error: 0.001 }, { time: START + 2400 }, { time: START + 2400 }]],
    'Line speed over time': [[{ min: 6, max: 7.5 }]],
    // At 8000 counts an inch.
    Position: [[{ min: 0.012, max: 24 }], [{ min: -5, max: -0.0025 }]],
    Velocity: [[{ min: 6, max: 6 }], [{ min: -1.25, max: -1.25 }]],
    'Following error': [[{ min: -0.03, max: 0.05 }], [{ min: -0.002, max: -0.002 }]],
    Ratio: [[{ min: 1, max: 1 }], [{ min: 0, max: 0 }]],
    'Latest parts': [[{ time: START + 2400 }, { time: START + 2400 }, { value: 36.001, error: 0.001, reason: null }]],
    'Faults and messages': [
      [
        { kind: 'error', type: 'refused', message: 'bad ratio' },
        { kind: 'fault', type: 'travel-limit', message: 'end of travel' },
        { kind: 'note', type: 'trim', message: 'trimmed' },
      ],
    ],
    'marks: Faults': [[{ message: 'bad ratio' }, { time: START + 3000, type: 'travel-limit' }]],
    'marks: Rejects': [[{ time: START + 2400 }, { time: START + 2400 }]],
    'variable: run': [[{ value: 'a' }, { value: 'b' }]],
  };

  it('has an expectation for every query', () => {
    expect([...queries.keys()].sort()).toEqual(Object.keys(expected).sort());
  });

  it.each(Object.entries(expected))('%s', async (name, rows) => {
    expect(await ask(name)).toMatchObject(rows);
  });

  it('shows both parts of one tick', async () => {
    const [rows] = await ask('Latest parts');
    expect(rows.map(({ reason }) => reason).sort()).toEqual(['long', null, 'short']);
  });

  it.each(['2ms', '200ms', '1s', '1h'])('keeps a spike of one tick at an interval of %s', async (interval) => {
    const [rows] = await ask('Following error', { ...WHOLE, interval });
    expect(Math.max(...rows.map(({ max }) => Number(max)))).toBe(0.05);
    expect(Math.min(...rows.map(({ min }) => Number(min)))).toBe(-0.03);
    if (interval === '2ms') expect(rows).toHaveLength(2000);
  });

  it('gives the totals as they stood at the end of the time range', async () => {
    const early = { ...WHOLE, to: START + 2000 };
    expect(await ask('Parts', early)).toMatchObject([[{ parts: 1 }]]);
    expect(await ask('Rejects', early)).toMatchObject([[{ rejects: 0 }]]);
  });

  it("takes a twin's name as text", async () => {
    expect(await influx.query(runsOf("it's"), 'lineshaft')).toMatchObject([{ value: 'c' }]);
  });
});
