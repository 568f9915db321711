import { once } from 'node:events';
import { connect } from 'node:net';
import mqtt from 'mqtt';
import { expect, it } from 'vitest';
import { startEmbeddedBroker } from '../../../src/publish/mqtt/embedded-broker.js';
import { openMqttSink } from '../../../src/publish/mqtt/sink.js';
import { InputError } from '../../../src/text/input-error.js';
import { closing } from '../../support/closing.js';
import { feed, PATIENTLY, range, runInfo, subscribe } from '../synthetic.js';

it.each([1, 0] as const)('passes on every tick at QoS %i, while another subscriber has stalled', async (qos) => {
  const { url } = await closing(startEmbeddedBroker({ port: 0 }));
  expect(url).toMatch(/^mqtt:\/\/127\.0\.0\.1:[1-9]\d*$/);
  const stalled = await subscribe(url, { reconnectPeriod: 0 }, qos);
  stalled.client.stream.pause();
  const { numbers, seen } = await subscribe(url, {}, qos);
  const sink = await openMqttSink(url, runInfo('saw'), { qos });
  // About 20 MB: more than the broker and the system together keep for one subscriber.
  await feed(sink, 1, 40_000);
  await sink.close();
  await expect.poll(() => seen.status.at(-1)?.state, PATIENTLY).toBe('ended');
  expect(numbers()).toEqual(range(1, 40_000));
  expect(seen.event).toHaveLength(102);

  stalled.client.stream.resume();
  await expect.poll(() => stalled.client.connected, PATIENTLY).toBe(false);
});

it('keeps no session for an absent subscriber', async () => {
  const { url } = await closing(startEmbeddedBroker({ port: 0 }));
  const session = { clean: false, clientId: 'historian' };
  await (await subscribe(url, session, 1)).client.endAsync();
  const sink = await openMqttSink(url, runInfo('saw'));
  await feed(sink, 1, 10);
  await sink.close();
  const { seen } = await subscribe(url, session, 1);
  await expect.poll(() => seen.status.at(-1)?.state).toBe('ended');
  expect(seen.tick).toEqual([]);
});

it('says when its port is taken, and frees it on closing', async () => {
  const first = await closing(startEmbeddedBroker({ port: 0 }));
  const port = Number(new URL(first.url).port);
  await expect(startEmbeddedBroker({ port })).rejects.toThrow(`127.0.0.1:${port}: the port is taken`);
  await first.close();
  expect((await closing(startEmbeddedBroker({ port }))).url).toBe(first.url);
  await expect(startEmbeddedBroker({ port: 70_000 })).rejects.toThrow(InputError);
});

it('needs the token as the password on any address but loopback', async () => {
  const token = 'a-token/for:tests@only';
  await expect(startEmbeddedBroker({ host: '0.0.0.0', port: 0 })).rejects.toThrow('needs a token');
  const { url, privateUrl } = await closing(startEmbeddedBroker({ host: '0.0.0.0', port: 0, token }));
  await expect(mqtt.connectAsync(url, { reconnectPeriod: 0 })).rejects.toThrow('Not authorized');
  await expect(mqtt.connectAsync(url, { reconnectPeriod: 0, username: 'a', password: 'b' })).rejects.toThrow(
    'Not authorized',
  );
  const { numbers } = await subscribe(url, { username: 'historian', password: token });
  const sink = await openMqttSink(privateUrl, runInfo('saw'));
  await feed(sink, 1, 10);
  await sink.close();
  await expect.poll(numbers, PATIENTLY).toEqual(range(1, 10));
});

it('closes a connection that opens with HTTP, and answers nothing', async () => {
  const { url } = await closing(startEmbeddedBroker({ port: 0 }));
  const socket = connect(Number(new URL(url).port), '127.0.0.1').resume();
  socket.write('POST / HTTP/1.1\r\n');
  await once(socket, 'close');
  expect(socket.bytesRead).toBe(0);
});
