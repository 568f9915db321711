import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { openLink, readPlace } from '../../src/shadow/link.js';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { hasServer, startInflux, startMosquitto, startNats } from '../support/servers.js';

const GEAR = ['gear.txt', '--dialect', '6k'];
const rows = (count: number, row: (i: number) => string) => Array.from({ length: count }, (_, i) => row(i)).join('\n');
const files = () =>
  scratch({
    'gear.txt': 'COMEXC1\nFOLMAS21\nFOLRN3 : FOLRD2 : FOLMD0 : MC1 : FOLEN1 : GO1\n',
    'rough.csv': `time [ms],enc2,in1\n${rows(501, (i) => `${i * 3},${i * 30 + ((i * i) % 17)},${i % 50 > 40 ? 1 : 0}`)}\n`,
    'steady.csv': 'time [s],enc2\n0,0\n60,300000\n',
  });
const column = (cwd: string, file: string, name: string) => {
  const [head, ...lines] = readFileSync(join(cwd, file), 'utf8').trim().split('\n');
  return lines.map((line) => Number(line.split(',')[head.split(',').indexOf(name)]));
};

describe.each([
  ['mosquitto', startMosquitto, '--mqtt'],
  ['nats-server', startNats, '--nats'],
] as const)('through %s', (name, start, flag) => {
  test.skipIf(!hasServer(name))(
    'a jittered feed gives the follower positions of the file, and replays',
    async () => {
      const [{ url }, cwd] = [await closing(start()), files()];
      const reports: any[] = [];
      const onMessage = (data) => reports.push(JSON.parse(Buffer.from(data).toString()));
      await closing(openLink(await readPlace(url, 'gear', 'feed'), { onMessage }));
      const flags = ['--delay', '600ms', '--for', '1.5s', '--ticks', 'fed.csv', '--journal', 'j', '--json'];
      const live = startLineshaft(['live', ...GEAR, '--feed', flag, url, ...flags], { cwd });
      await live.printed(/waiting for samples/);
      await (await closing(openLink(await readPlace(url, 'gear')))).publish('not JSON');
      const network = ['--batch', '5', '--jitter', '100ms', '--repeat', '10%'];
      const sent = await lineshaft(['feed', 'rough.csv', flag, url, '--twin', 'gear', ...network, '--json'], { cwd });
      expect(sent.status, sent.stderr).toBe(0);
      const { json } = await live.done;
      const file = await lineshaft(['run', ...GEAR, '--trace', 'rough.csv', '--ticks', 'file.csv', '--json'], { cwd });
      expect(column(cwd, 'fed.csv', 'axis1.command')).toEqual(column(cwd, 'file.csv', 'axis1.command'));
      expect(json.hash).toBe(file.json.hash);
      expect(json.feed).toMatchObject({ malformed: 1, late: 0, staleTicks: 0, repeated: sent.json.messages - 150 });
      expect(json.feed.reordered).toBeGreaterThan(20);
      expect(reports).toMatchObject([500, 750].map((tick) => ({ twin: 'gear', tick, stale: false, malformed: 1 })));
      expect((await lineshaft(['replay', 'j', '--verify', '--json'], { cwd })).json.verified).toBe(true);
    },
    30_000,
  );
});

test.skipIf(!hasServer('influxd'))(
  'a feed to its own broker that falls silent is stale everywhere, and replays',
  async () => {
    const [influx, cwd] = [await closing(startInflux()), files()];
    const flags = ['--for', '2s', '--journal', 'j', '--influx', `${influx.url}/line`];
    const live = startLineshaft(['live', ...GEAR, '--broker', '0', '--feed', '--delay', '500ms', ...flags], { cwd });
    const [, url] = await live.printed(/waiting for samples .* (mqtt:\S+)/);
    await lineshaft(['feed', 'rough.csv', '--to', `${url}/lineshaft/gear/samples`], { cwd });
    const { stdout, status } = await live.done;
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Feed +75 messages: 0 late.*stale for 0.5 s/)]);
    expect(await influx.query('SELECT stale, staleTicks FROM feed', 'line')).toMatchObject([
      { stale: 0, staleTicks: 0 },
      { stale: 1, staleTicks: 250 },
    ]);
    expect((await lineshaft(['replay', 'j', '--events'], { cwd })).stdout).toMatch(/1\.502/);
    expect((await lineshaft(['replay', 'j', '--verify'], { cwd })).status).toBe(0);
  },
  30_000,
);

test.skipIf(!hasServer('mosquitto'))(
  'a stall is not a silence, and a killed shadow resumes without a jump',
  async () => {
    const [{ url }, cwd] = [await closing(startMosquitto()), files()];
    startLineshaft(['feed', 'steady.csv', '--to', `${url}/plant/line 1`], { cwd });
    const args = ['live', ...GEAR, '--feed', `${url}/plant/+`, '--delay', '400ms', '--for', '4s', '--json'];
    const first = startLineshaft(args, { cwd });
    await first.printed(/is running/);
    first.child.kill('SIGSTOP');
    await sleep(900);
    first.child.kill('SIGCONT');
    await sleep(700);
    first.child.kill('SIGKILL');
    expect((await first.done).stderr).not.toMatch(/stale|silent/i);
    const { json } = await lineshaft(args, { cwd });
    expect(json).toMatchObject({ ticks: 2000, feed: { stale: false, slips: 1 } });
    expect(json.resumedAt).toBeGreaterThan(0);
    expect((await lineshaft(['replay', json.journal, '--verify', '--ticks', 'all.csv'], { cwd })).status).toBe(0);
    // 10 counts a tick, geared 3 to 2.
    const command = column(cwd, 'all.csv', 'axis1.command').slice(20);
    expect(new Set(command.slice(1).map((counts, i) => counts - command[i]))).toEqual(new Set([15]));
  },
  30_000,
);

test.each([
  [['live', ...GEAR, '--feed'], /--feed needs a URL/],
  [['live', ...GEAR, '--delay', '1s'], /--delay needs --feed/],
  [['live', ...GEAR, '--feed', 'plant/line'], /mqtt:\/\/HOST:PORT\/TOPIC/],
  [['live', ...GEAR, '--feed', '--trace', 'rough.csv'], /--trace is for recordings/],
  [['feed', 'rough.csv'], /name one place/],
])('refuses %j', async (args, message) => {
  expect(await lineshaft(args, { cwd: files() })).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
