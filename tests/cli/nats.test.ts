import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { openStore } from '../../src/journal/open-store.js';
import { readAll } from '../journal/store-suite.js';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { listen, natsServer } from '../support/nats.js';
import { hasServer } from '../support/servers.js';

const RUN = ['run', 'cut-to-length', '--for', '10s', '--json'];

describe.skipIf(!hasServer('nats-server'))('--nats', { timeout: 60_000 }, () => {
  test('a run is published and journaled, and replays and forks from the server', async () => {
    const { url } = await natsServer();
    const { of } = await listen(url);
    const { json: run } = await lineshaft([...RUN, '--nats', url]);
    expect(run.journal).toBe(`${url}/cut-to-length-${run.run}`);
    await expect.poll(() => of('status').at(-1)).toEqual({ state: 'ended', ticks: 5000, run: run.run });
    expect(of('tick').map(({ tick }) => tick)).toEqual(Array.from({ length: 5000 }, (_, i) => i + 1));
    const { json: replay } = await lineshaft(['replay', run.journal, '--verify', '--json']);
    expect(replay).toMatchObject({ verified: true, hash: run.hash });

    const forking = ['--from', '5s', '--set', 'length=30', '--nats', url, '--json'];
    const { json: fork } = await lineshaft(['replay', run.journal, ...forking]);
    const { json: latest } = await lineshaft(['replay', `${url}/cut-to-length`, '--json']);
    expect(latest).toMatchObject({ run: fork.run, hash: fork.hash });
    for (const place of [url, `${url}/cut`]) {
      const { status, stderr } = await lineshaft(['replay', place]);
      expect([status, stderr]).toEqual([2, expect.stringContaining(`${fork.run}, cut-to-length-${run.run}`)]);
    }
  });

  test('with --journal both hold the run, also over TLS with a password', async () => {
    const { url, certificates } = await natsServer({ tls: true, auth: { username: 'u', password: 'hush-hush' } });
    const [cwd, trust] = [scratch(), ['--ca', certificates.ca]];
    const secret = (place) => place.replace('//', '//u:hush-hush@');
    const run = await lineshaft([...RUN, '--journal', 'j', '--nats', secret(url), ...trust], { cwd });
    expect(run.stdout + run.stderr).not.toContain('hush');
    for (const place of ['j', secret(run.json.natsJournal)])
      expect((await lineshaft(['replay', place, '--json', ...trust], { cwd })).json.hash).toBe(run.json.hash);
  });

  test('a server that is away or hangs is named, with status 1', async () => {
    const server = await natsServer();
    server.pause();
    const hung = await lineshaft([...RUN, '--nats', server.url]);
    expect([hung.status, hung.stderr]).toEqual([1, expect.stringMatching(/NATS server at .*no answer/)]);
    await server.kill();
    const away = await lineshaft([...RUN, '--nats', server.url]);
    expect([away.status, away.stderr]).toEqual([1, expect.stringMatching(/nothing is listening/)]);
  });

  test('live outlasts a killed server and its own kill, and the copy has every record once', async () => {
    const [server, cwd] = [await natsServer(), scratch()];
    const { of } = await listen(server.url);
    const args = ['live', 'cut-to-length', '--journal', 'j', '--nats', server.url, '--json'];
    const first = startLineshaft(args, { cwd });
    await expect.poll(() => of('tick').length, { timeout: 15_000 }).toBeGreaterThan(400);
    await server.kill();
    await sleep(1500);
    await server.restart();
    await first.printed(/missed ticks/);
    first.child.kill('SIGKILL');
    await first.done;
    const second = await lineshaft([...args, '--for', `${Math.ceil(of('tick').at(-1).time) + 5}s`], { cwd });
    expect(second.status).toBe(0);
    const place = `${server.url}/cut-to-length`;
    expect(await readAll(await closing(openStore(place)))).toEqual(await readAll(await openStore(`${cwd}/j`)));
    const { json } = await lineshaft(['replay', place, '--verify', '--json']);
    expect(json).toMatchObject({ verified: true, hash: second.json.hash });
  });
});
