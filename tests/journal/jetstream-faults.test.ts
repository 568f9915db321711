import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { describe, expect, test, vi } from 'vitest';
import { FileStore } from '../../src/journal/files/file-store.js';
import { openJetStreamStore } from '../../src/journal/jetstream/jetstream-store.js';
import { openMirroredStore } from '../../src/journal/jetstream/mirrored-store.js';
import { JournalStream } from '../../src/journal/jetstream/stream.js';
import { connectNats } from '../../src/publish/nats/connection.js';
import { DeliveryError } from '../../src/twin/sink.js';
import { scratch } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { natsServer, relayTo } from '../support/nats.js';
import { hasServer } from '../support/servers.js';
import { fill, numbered, readAll } from './store-suite.js';

const STREAM = 'lineshaft-journal-j';
const quick = { timeoutMilliseconds: 300 };
const open = (url, options = {}) => closing(openJetStreamStore(`${url}/j`, options));
const mirror = (folder, url, options = {}) =>
  closing(openMirroredStore(new FileStore(folder), url, 'j', { ...quick, ...options }));
const streams = async (url) => (await jetstreamManager(await closing(connectNats(url)))).streams;
const sequences = async (store, tick = 0) => (await readAll(store, tick)).map(({ sequence }) => sequence);
const range = (from, through) => Array.from({ length: through - from + 1 }, (_, i) => from + i);
const append = (appender, from, through, bytes?) => {
  for (const n of range(from, through)) appender.append(numbered(n, bytes));
};
const soon = (read) => expect.poll(read, { timeout: 10_000 });

describe.skipIf(!hasServer('nats-server'))('a journal in JetStream', { timeout: 30_000 }, () => {
  test('a record that is sent again after lost answers is stored once', async () => {
    const server = await natsServer();
    const relay = await relayTo(server.port);
    const appender = await (await open(relay.url, quick)).openAppender();
    relay.losesAnswers = true;
    append(appender, 1, 3);
    await sleep(1000);
    const reader = await open(server.url);
    expect([await sequences(reader), appender.stored.sequence]).toEqual([[1], 0]);
    relay.losesAnswers = false;
    await appender.close();
    expect(await sequences(reader)).toEqual([1, 2, 3]);
  });

  test('a killed server is waited for, and one that stays away is named', async () => {
    const server = await natsServer();
    const appender = await (await open(server.url, { ...quick, outageMilliseconds: 2500 })).openAppender();
    append(appender, 1, 200);
    await soon(() => appender.stored.sequence).toBeGreaterThan(0);
    await server.kill();
    append(appender, 201, 300);
    await server.restart();
    await appender.close();
    expect(await sequences(await open(server.url))).toEqual(range(1, 300));
    await server.kill();
    append(appender, 301, 301);
    await expect(appender.close()).rejects.toThrow(/NATS server at .* confirmed this run up to 6 s/);
  });

  test('a writer that opens the journal fences off a busy one, and their records never mix', async () => {
    const { url } = await natsServer();
    const first = await (await open(url)).openAppender();
    const later = await open(url);
    let sequence = 0;
    const writing = (async () => {
      for (; ; await sleep(5)) for (let i = 0; i < 3; i++) first.append(numbered(++sequence));
    })().catch((error) => error);
    await soon(() => first.stored.sequence).toBeGreaterThan(10);
    const second = await later.openAppender();
    const taken = second.stored.sequence;
    append(second, taken + 1, taken + 50, 7);
    await second.close();
    expect(await writing).toBeInstanceOf(DeliveryError);
    expect((await writing).message).toMatch(/another process has taken it over/);
    expect(first.stored.sequence).toBe(taken);
    expect(await readAll(later)).toEqual(range(1, taken + 50).map((n) => numbered(n, n > taken ? 7 : 40)));
  });

  test("records pass the server's payload limit in parts, and one that was cut short is dropped", async () => {
    const { url } = await natsServer({ config: ['max_payload: 4096'] });
    const store = await open(url);
    await fill(store, 1, 2, {}, 20_000);
    const put = JournalStream.prototype.put;
    let parts = 0;
    const spy = vi.spyOn(JournalStream.prototype, 'put').mockImplementation(function (this: any, ...args) {
      return ++parts > 4 ? Promise.reject(new DeliveryError('killed')) : put.apply(this, args);
    });
    await expect(fill(store, 3, 3, {}, 20_000)).rejects.toThrow('killed');
    spy.mockRestore();
    expect(await sequences(store)).toEqual([1, 2]);
    expect(store.notices[0].message).toMatch(/torn/);
    await fill(store, 3, 4, {}, 20_000);
    expect(await readAll(store)).toEqual(range(1, 4).map((n) => numbered(n, 20_000)));
  });

  test('a checkpoint among 400 is found by halving', async () => {
    const store = await open((await natsServer()).url);
    await fill(store, 1, 2000);
    const get = vi.spyOn(JournalStream.prototype, 'get');
    const { value } = await store.read(12_345)[Symbol.asyncIterator]().next();
    expect(value.sequence).toBe(1231);
    expect(get.mock.calls.length).toBeLessThanOrEqual(10);
    get.mockRestore();
  });

  test('a missing or foreign message is named, and the rest opens', async () => {
    const { url } = await natsServer();
    const store = await open(url);
    // Message 1 is the fence, 2 holds record 1, 3 holds records 2 to 5, and each later one holds five.
    await fill(store, 1, 20);
    await (await streams(url)).deleteMessage(STREAM, 4, false);
    const read = [];
    const reading = async () => {
      for await (const { sequence } of store.read(0)) read.push(sequence);
    };
    await expect(reading()).rejects.toThrow(/message 4 of its stream is missing/);
    expect([read, await sequences(store, 110)]).toEqual([range(1, 5), range(11, 20)]);
    await (await closing(connectNats(url))).request('lineshaft-journal.j', 'hello');
    await expect(store.openAppender()).rejects.toThrow(/last message, 7, .* no part of a journal/);
  });

  test("retention holds the server's own count of bytes within the allowance, over several writers", async () => {
    const { url } = await natsServer();
    for (const from of [1, 151, 301]) {
      await fill(await open(url), from, from + 149, { bytes: 100_000 }, 1000);
      const { bytes } = (await (await streams(url)).info(STREAM)).state;
      expect(bytes).toBeLessThanOrEqual(100_000);
      expect(bytes).toBeGreaterThan(75_000);
    }
  });
});

describe.skipIf(!hasServer('nats-server'))('a folder with a copy in JetStream', { timeout: 30_000 }, () => {
  test.each(['local', 'remote'])('catches up after an outage, under %s authority', async (authority) => {
    const server = await natsServer();
    const notices = [];
    const options = { authority, outageMilliseconds: 600, onNotice: (message) => notices.push(message) };
    const appender = await (await mirror(scratch(), server.url, options)).openAppender();
    const copy = await open(server.url, quick);
    append(appender, 1, 10, 10_000);
    await soon(() =>
      authority === 'remote' ? appender.stored.sequence : sequences(copy).then((all) => all.length),
    ).toBe(10);
    await server.kill();
    append(appender, 11, 500, 10_000);
    await sleep(1200);
    expect([appender.ready(), appender.stored.sequence]).toEqual([undefined, authority === 'local' ? 500 : 10]);
    expect((appender as any).held.length * 10_000).toBeLessThan(300_000);
    await server.restart();
    await soon(() => notices.at(-1)).toMatch(/is back/);
    await appender.close();
    expect(await sequences(copy)).toEqual(range(1, 500));
  });

  test('closing while the server is away says so, and the next opening completes the copy', async () => {
    const [server, folder] = [await natsServer(), scratch()];
    const appender = await (await mirror(folder, server.url, { outageMilliseconds: 300 })).openAppender();
    await server.kill();
    append(appender, 1, 12);
    await expect(appender.close()).rejects.toThrow(/up to 0 s, and .* has it all/);
    await server.restart();
    await fill(await mirror(folder, server.url), 13, 14);
    expect(await sequences(await open(server.url))).toEqual(range(1, 14));
  });

  test('a server that has lost its data gets the journal again', async () => {
    const server = await natsServer();
    const appender = await (await mirror(scratch(), server.url, { authority: 'local' })).openAppender();
    append(appender, 1, 7);
    await soon(async () => sequences(await open(server.url))).toHaveLength(7);
    await server.kill();
    rmSync(join(server.folder, 'jetstream'), { recursive: true });
    await server.restart();
    append(appender, 8, 9);
    await appender.close();
    expect(await sequences(await open(server.url))).toEqual(range(1, 9));
  });

  test('after an outage longer than the retention, the copy begins where the folder does', async () => {
    const [server, folder] = [await natsServer(), scratch()];
    const appender = await (await mirror(folder, server.url)).openAppender({ bytes: 100_000 });
    await server.kill();
    append(appender, 1, 600, 1000);
    await server.restart();
    await appender.close();
    const copied = await sequences(await open(server.url));
    expect(copied).toEqual(range(copied[0], 600));
    expect(copied[0]).toBeGreaterThan(500);
  });

  test('another machine carries on from the copy, and the first can neither write nor come back', async () => {
    const { url } = await natsServer();
    const [here, there] = [scratch(), scratch()];
    const first = await (await mirror(here, url, { authority: 'remote' })).openAppender();
    append(first, 1, 8);
    await soon(() => first.stored.sequence).toBe(8);
    const second = await (await mirror(there, url, { authority: 'remote' })).openAppender();
    expect([second.stored, await sequences(new FileStore(there))]).toEqual([{ sequence: 8, tick: 80 }, range(1, 8)]);
    append(first, 9, 9, 5);
    await expect(first.close()).rejects.toThrow(/taken it over/);
    expect(first.stored.sequence).toBe(8);
    append(second, 9, 10);
    await soon(() => second.stored.sequence).toBe(10);
    await expect((await mirror(here, url)).openAppender()).rejects.toThrow(/not the same run/);
    append(second, 11, 11);
    await second.close();
    expect(await readAll(await open(url))).toEqual(range(1, 11).map((n) => numbered(n)));
  });
});

test.skipIf(!hasServer('nats-server'))('records resent after the duplicate window are stored once', async () => {
  const server = await natsServer();
  const relay = await relayTo(server.port);
  const store = await closing(openJetStreamStore(`${relay.url}/j`, { timeoutMilliseconds: 500 }));
  const appender = await store.openAppender();
  const { streams } = await jetstreamManager(await closing(connectNats(server.url)));
  await streams.update('lineshaft-journal-j', { duplicate_window: 100e6 });
  relay.losesAnswers = true;
  for (const sequence of [1, 2, 3]) appender.append(numbered(sequence));
  await sleep(1200);
  expect(appender.stored.sequence).toBe(0);
  relay.losesAnswers = false;
  await appender.close();
  const records = await readAll(await closing(openJetStreamStore(`${server.url}/j`)), 0);
  expect(records.map(({ sequence }) => sequence)).toEqual([1, 2, 3]);
});
