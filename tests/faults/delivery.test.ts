import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { expect, test } from 'vitest';
import { openJetStreamStore } from '../../src/journal/jetstream/jetstream-store.js';
import { openInfluxSink } from '../../src/publish/influx/sink.js';
import { connectNats } from '../../src/publish/nats/connection.js';
import { numbered, readAll } from '../journal/store-suite.js';
import { feed, runInfo, started } from '../publish/synthetic.js';
import { closing, natsServer, relayTo } from '../support/nats.js';
import { hasServer, startInflux } from '../support/servers.js';

test.skipIf(!hasServer('influxd'))('two runs with the same stamps both keep their ticks and events', async () => {
  const server = await started(startInflux());
  for (const run of ['first', 'second']) {
    const sink = await openInfluxSink(`${server.url}/plant`, { ...runInfo('saw'), run });
    // Two axes a tick, and two events at tick 777.
    await feed(sink, 1, 800);
    await sink.close();
  }
  expect(await server.query('SELECT count(actual) FROM axis', 'plant')).toMatchObject([{ count: 2 * 2 * 800 }]);
  expect(await server.query('SELECT count(sequence) FROM event', 'plant')).toMatchObject([{ count: 2 * 2 }]);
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
