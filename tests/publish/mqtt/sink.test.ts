import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { openMqttSink } from '../../../src/publish/mqtt/sink.js';
import { DeliveryError } from '../../../src/twin/sink.js';
import { closing } from '../../support/closing.js';
import { hasServer, startMosquitto } from '../../support/servers.js';
import {
  ACCOUNT,
  failureOf,
  feed,
  PATIENTLY,
  push,
  range,
  runInfo,
  START,
  subscribe,
  tickAt,
  withAccount,
} from '../synthetic.js';

describe.skipIf(!hasServer('mosquitto'))('the MQTT sink', () => {
  it.each([1, 0] as const)('delivers every tick and event in order at QoS %i', async (qos) => {
    const { url } = await closing(startMosquitto());
    const { seen, numbers } = await subscribe(url);
    const sink = await openMqttSink(url, runInfo('saw'), { qos });
    await feed(sink, 1, 20_000);
    await sink.close();
    await expect.poll(() => seen.status.map(({ state }) => state), PATIENTLY).toEqual(['running', 'ended']);
    expect(numbers()).toEqual(range(1, 20_000));
    const { events, ...state } = tickAt(777);
    const stamp = { run: 'run-1', timestamp: START + 1554 };
    expect(seen.tick[776]).toEqual({ ...state, ...stamp });
    expect(seen.event[1]).toEqual({ ...events[1], ...stamp });
    expect(seen.event.map(({ sequence }) => sequence)).toEqual(range(1, 50));
  });

  it('retains the description and status, and keeps an odd name to one topic level', async () => {
    const { url } = await closing(startMosquitto());
    const info = runInfo('saw/#1 +');
    const sink = await openMqttSink(url, info);
    await feed(sink, 1, 3);
    await sink.close();
    const { seen } = await subscribe(url);
    await expect.poll(() => seen.status).toEqual([{ state: 'ended', ticks: 3, run: 'run-1' }]);
    await expect
      .poll(() => seen.description)
      .toEqual([{ ...info.twin, run: 'run-1', startMilliseconds: START, paced: false }]);
  });

  it('holds an unpaced clock while the broker is slow', async () => {
    const server = await closing(startMosquitto());
    const { numbers } = await subscribe(server.url);
    const sink = await openMqttSink(server.url, runInfo('saw'));
    server.pause();
    const feeding = feed(sink, 1, 5000);
    expect(await Promise.race([feeding, sleep(500, 'held')])).toBe('held');
    server.resume();
    await feeding;
    await sink.close();
    await expect.poll(numbers, PATIENTLY).toEqual(range(1, 5000));
  });

  it('drops what a paced run writes during an outage, and reports it', async () => {
    const server = await closing(startMosquitto());
    const { numbers, seen } = await subscribe(server.url, { clean: false, clientId: 'historian' }, 1);
    const notices: string[] = [];
    const options = { outageMilliseconds: 200, onNotice: (notice) => notices.push(notice) };
    const sink = await openMqttSink(server.url, runInfo('saw', true), options);
    push(sink, 1, 100);
    await expect.poll(numbers, PATIENTLY).toEqual(range(1, 100));
    await server.stop();
    await expect.poll(() => notices[0], PATIENTLY).toMatch(/not published until it is back/);
    push(sink, 101, 100_000);
    await sleep(600);
    await server.restart();
    await expect.poll(() => notices[1], PATIENTLY).toMatch(/missed ticks 101 to 100000/);
    push(sink, 100_001, 100_100);
    await sink.close();
    const ended = { state: 'ended', ticks: 100_100, missedTicks: 99_900, run: 'run-1' };
    await expect.poll(() => seen.status.at(-1), PATIENTLY).toEqual(ended);
    expect([...new Set(numbers())]).toEqual([...range(1, 100), ...range(100_001, 100_100)]);
    const events = Math.floor(100_000 / 777) * tickAt(777).events.length;
    expect(seen.gap).toMatchObject([{ firstTick: 101, lastTick: 100_000, ticks: 99_900, events, run: 'run-1' }]);
  });

  it.each([
    ['stale', {}, 1000],
    ['full', { queueTicks: 100 }, 100],
  ])('accounts for every tick and event when a hung broker leaves the queue %s', async (_, options, most) => {
    const server = await closing(startMosquitto());
    const { numbers, seen } = await subscribe(server.url);
    const sink = await openMqttSink(server.url, runInfo('saw', true), options);
    server.pause();
    for (let tick = 1; tick <= 2500; tick += 50) {
      push(sink, tick, tick + 49);
      await sleep(100);
    }
    server.resume();
    await sink.close();
    await expect.poll(() => seen.status.at(-1)?.state, PATIENTLY).toBe('ended');
    const missed = seen.gap.flatMap((gap: any) => range(gap.firstTick, gap.lastTick));
    expect([...numbers(), ...missed].sort((a: any, b: any) => a - b)).toEqual(range(1, 2500));
    const missedEvents = seen.gap.reduce((sum, gap: any) => sum + gap.events, 0);
    expect(seen.event.length + missedEvents).toBe(3 * tickAt(777).events.length);
    expect(numbers().length).toBeLessThanOrEqual(most + 100);
  });

  it('fails a paced run whose broker is still away at the end', async () => {
    const server = await closing(startMosquitto());
    const sink = await openMqttSink(server.url, runInfo('saw', true), { outageMilliseconds: 200 });
    await server.kill();
    push(sink, 1, 100);
    await expect(sink.close()).rejects.toThrow('0 of 100 ticks were delivered');
  });

  it.each([
    ['kill', 1, /nothing is listening.* 100 of \d+ ticks were delivered/],
    ['pause', 1, /no answer in 1 s. 100 of \d+ ticks were delivered/],
    ['kill', 0, /at QoS 0/],
  ] as const)('says what was delivered after a %s at QoS %i', async (mishap, qos, message) => {
    const server = await closing(startMosquitto());
    const { numbers } = await subscribe(server.url);
    const options = { qos, outageMilliseconds: 300, timeoutMilliseconds: 1000 };
    const sink = await openMqttSink(server.url, runInfo('saw'), options);
    await feed(sink, 1, 100);
    await expect.poll(numbers, PATIENTLY).toHaveLength(100);
    await sleep(200);
    await server[mishap]();
    await expect(feed(sink, 101, 100_000)).rejects.toThrow(message);
    await expect(sink.close()).rejects.toThrow(DeliveryError);
  });

  it('reports a broker that is hung or away at the start', async () => {
    const server = await closing(startMosquitto());
    server.pause();
    const open = () => openMqttSink(withAccount(server.url), runInfo('saw'), { timeoutMilliseconds: 300 });
    await expect(open()).rejects.toThrow('no answer in 0.3 s');
    await server.kill();
    await expect(open()).rejects.toThrow(
      `MQTT broker at ${server.url}: nothing is listening there (ECONNREFUSED). No ticks were delivered.`,
    );
  });

  it('notices a topic that the broker forbids', async () => {
    const acl = ['topic lineshaft/saw/status', 'topic lineshaft/saw/description'];
    const { url } = await closing(startMosquitto({ acl }));
    const sink = await openMqttSink(url, runInfo('saw'));
    await feed(sink, 1, 10);
    await expect(sink.close()).rejects.toThrow('on lineshaft/saw/tick (Not authorized). 0 of 10 ticks');
  });

  it('signs in over mutual TLS, from the URL or the environment', async () => {
    const { url, certificates } = await closing(startMosquitto({ auth: ACCOUNT, tls: 'mutual' }));
    const pems = Object.fromEntries(
      Object.entries({ ...certificates }).map(([name, file]) => [name, readFileSync(file)]),
    );
    const { numbers } = await subscribe(url, { ...ACCOUNT, ...pems });
    const env = { LINESHAFT_MQTT_USERNAME: ACCOUNT.username, LINESHAFT_MQTT_PASSWORD: ACCOUNT.password };
    for (const [index, address] of [url, withAccount(url)].entries()) {
      const sink = await openMqttSink(address, runInfo('saw'), { ...certificates, env: index === 0 ? env : {} });
      await feed(sink, 100 * index + 1, 100 * index + 100);
      await sink.close();
    }
    await expect.poll(numbers, PATIENTLY).toEqual(range(1, 200));

    for (const [address, options, message] of [
      [withAccount(url, 's3cr3t-wrong'), certificates, /refused the connection \(Not authorized\)/],
      [withAccount(url), {}, /certificate is not trusted/],
      [withAccount(url), { ca: certificates?.ca }, /TLS handshake failed|connection/],
      [withAccount(url).replace('mqtts', 'mqtt'), {}, /connection|not MQTT/],
    ] as const) {
      const error = await failureOf(openMqttSink(address, runInfo('saw'), options));
      expect(error).toBeInstanceOf(DeliveryError);
      expect(error.message).toMatch(message);
      expect(error.stack).not.toContain('s3cr3t');
    }
  });
});
