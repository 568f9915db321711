import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { InfluxConnection } from '../../src/publish/influx/connection.js';
import { InputError } from '../../src/text/input-error.js';
import { hasServer, startInflux } from '../support/servers.js';
import { readSamples } from './table-samples.js';

const START = Date.parse('2025-03-01T08:00:00Z');
const POINTS = 12_000;
const auth = { username: 'reader', password: 'hush-7391' };

describe.skipIf(!hasServer('influxd'))('a range in InfluxDB', () => {
  let server: any;
  let base = '';
  const read = (query) => readSamples(`${base}?${query}`);

  beforeAll(async () => {
    server = await startInflux({ auth, config: ['max-row-limit = 3000'] });
    base = `${server.url.replace('//', `//${auth.username}:${auth.password}@`)}/plant`;
    const lines = Array.from({ length: POINTS }, (_, i) => `belt,line=north position=${i * 3}i ${START + i * 4}`);
    lines.push(
      `belt,line=south position=7i,eye=true,state="idle" ${START + 6}`,
      `o"dd\\ one,k"ey=it's\\ a\\b fi"eld=1.5 ${START}`,
      ...[1, 2].flatMap((tick) =>
        ['a', 'b'].map((run) => `axis,twin=t,run=${run} master=${tick * 10} ${START + tick * 2}`),
      ),
    );
    const connection = new InfluxConnection(base);
    await connection.prepare(20_000);
    await connection.write(lines.join('\n'), 20_000);
    connection.close();
  }, 60_000);
  afterAll(() => server?.stop());

  test("every point comes once, across pages and the server's row limit", async () => {
    const { channels, file } = await read('measurement=belt');
    expect(channels).toEqual({
      'position {line=north}': Array.from({ length: POINTS }, (_, i) => [i * 4, i * 3]),
      'position {line=south}': [[6, 7]],
      eye: [[6, 1]],
    });
    expect(file).toBe(`${server.url}/plant?measurement=belt`);
  });

  test('from, to and tags choose the points', async () => {
    const { channels } = await read(
      `measurement=belt&field=position&line=north&from=2025-03-01T09:00:00.004+01:00&to=${START + 12}`,
    );
    expect(channels).toEqual({
      position: [
        [0, 3],
        [4, 6],
        [8, 9],
      ],
    });
  });

  test('quotes and backslashes stay text', async () => {
    expect((await read(`measurement=o"dd one&field=fi"eld&k"ey=it's a\\b`)).channels).toEqual({ 'fi"eld': [[0, 1.5]] });
    await expect(read(`measurement=belt&line=x' OR line='north`)).rejects.toThrow(/holds no points/);
  });

  test('a stored run starts at tick 1', async () => {
    expect((await read('measurement=axis&run=b')).channels).toEqual({
      master: [
        [2, 10],
        [4, 20],
      ],
    });
  });

  test.each([
    ['measurement=blet', /no measurement "blet"; the nearest is belt/],
    ['measurement=belt&field=state', /no numeric field "state"/],
    ['measurement=belt&lien=north', /no tag "lien"; the nearest is line/],
    ['measurement=belt&from=-10m', /holds no points/],
    ['measurement=belt&from=2025-03-01T08:00:00', /needs a time with its zone/],
    ['measurement=axis', /2 runs.*&run=ID/],
    [`measurement=belt&p=${auth.password}`, /no credentials in its query/],
    ['field=position', /names no measurement/],
  ])('%s is refused, with no secret', async (query, message) => {
    const error = await read(query).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain(auth.password);
  });

  test('a wrong password and a missing database are named', async () => {
    await expect(readSamples(`${base.replace('hush', 'loud')}?measurement=belt`)).rejects.toThrow(/refused access/);
    await expect(readSamples(`${base}s?measurement=belt`)).rejects.toThrow(/database not found/);
  });
});
