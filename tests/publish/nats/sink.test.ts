import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { connectNats, natsSubject } from '../../../src/publish/nats/connection.js';
import { openNatsSink } from '../../../src/publish/nats/sink.js';
import { closing } from '../../support/closing.js';
import { listen, natsServer, relayTo } from '../../support/nats.js';
import { hasServer } from '../../support/servers.js';

const info = (paced): any => ({ twin: { name: 'saw' }, run: 'r1', startMilliseconds: 1000, paced });
const tick = (n): any => ({ tick: n, events: n % 10 === 0 ? [{ sequence: n / 10 }] : [] });

test("a twin's name stays one token of a subject", () => {
  expect(natsSubject('a.b *>%\n', 'tick')).toBe('lineshaft.a%2Eb%20%2A%3E%25%0A.tick');
});

describe.skipIf(!hasServer('nats-server'))('NATS', { timeout: 30_000 }, () => {
  test('credentials come from the URL or the environment, and are never printed', async () => {
    const { url } = await natsServer({ auth: { username: 'line', password: 'p@ss' } });
    await closing(connectNats(url.replace('//', '//line:p%40ss@')));
    await closing(connectNats(url, { env: { LINESHAFT_NATS_USERNAME: 'line', LINESHAFT_NATS_PASSWORD: 'p@ss' } }));
    const { message } = await connectNats(url.replace('//', '//line:wrong@')).catch((error) => error);
    expect(message).toBe(`NATS server at ${url}: it refuses the credentials, or needs some.`);
    const byToken = await natsServer({ config: ['authorization { token: "t0ken" }'] });
    await closing(connectNats(byToken.url.replace('//', '//t0ken@')));
    await closing(connectNats(byToken.url, { env: { LINESHAFT_NATS_TOKEN: 't0ken' } }));
  });

  test('tls:// demands TLS and a trusted certificate; nats:// uses it if the server does', async () => {
    const { url, certificates } = await natsServer({ tls: true });
    const { ca } = certificates;
    await closing(connectNats(url, { ca }));
    await closing(connectNats(url.replace('tls:', 'nats:'), { ca }));
    await expect(connectNats(url)).rejects.toThrow(/not trusted/);
    const plain = await natsServer();
    await closing(connectNats(plain.url, { ca }));
    await expect(connectNats(plain.url.replace('nats:', 'tls:'), { ca })).rejects.toThrow(/does not support 'tls'/);
  });

  test('a forbidden subject is an error', async () => {
    const user = '{ user: u, password: pw, permissions: { publish: { deny: "lineshaft.*.tick" } } }';
    const { url } = await natsServer({ config: [`authorization { users: [${user}] }`] });
    const sink = await openNatsSink(url.replace('//', '//u:pw@'), info(false));
    sink.write(tick(1));
    await expect(sink.close()).rejects.toThrow(/not allowed.*lineshaft.saw.tick.* 0 of 1 ticks/);
  });

  test('an unpaced run waits out a lost connection, and fails if it lasts', async () => {
    const server = await natsServer();
    const [relay, { of }] = [await relayTo(server.port), await listen(server.url)];
    const sink = await openNatsSink(relay.url, info(false));
    for (let n = 1; n <= 6000; n++) {
      await sink.ready(n);
      sink.write(tick(n));
      if (n === 3000) relay.cut();
    }
    await sink.close();
    await expect.poll(() => of('status').at(-1)).toEqual({ state: 'ended', ticks: 6000, run: 'r1' });
    expect(new Set(of('tick').map(({ tick }) => tick)).size).toBe(6000);
    const doomed = await openNatsSink(server.url, info(false), { outageMilliseconds: 300 });
    await server.kill();
    doomed.write(tick(1));
    await expect(doomed.close()).rejects.toThrow(/0 of 1 ticks were delivered/);
  });

  test('a paced run skips an outage, and every tick is either heard or in the reported gap', async () => {
    const server = await natsServer();
    const [relay, { of }] = [await relayTo(server.port), await listen(server.url)];
    const notices = [];
    const sink = await openNatsSink(relay.url, info(true), { onNotice: (message) => notices.push(message) });
    let n = 0;
    for (; n < 300 || notices.length < 2; await sleep(2)) {
      sink.write(tick(++n));
      relay.isCut = n >= 50 && n < 300;
      if (n === 50) relay.cut();
    }
    await sink.close();
    await expect.poll(() => of('status').at(-1).state).toBe('ended');
    const [{ firstTick, lastTick, ticks, events }, ...others] = of('gap');
    expect([others, ticks, of('status').at(-1).missedTicks]).toEqual([[], lastTick - firstTick + 1, ticks]);
    expect(events).toBe(Math.floor(lastTick / 10) - Math.floor((firstTick - 1) / 10));
    const outside = of('tick').filter(({ tick }) => tick < firstTick || tick > lastTick);
    expect(outside).toHaveLength(n - ticks);
    expect(notices[1]).toContain(`missed ticks ${firstTick} to ${lastTick}`);
  });
});
