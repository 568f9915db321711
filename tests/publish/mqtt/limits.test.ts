import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openMqttSink } from '../../../src/publish/mqtt/sink.js';
import { MqttSubscriber } from '../../../src/publish/mqtt/subscriber.js';
import { closing } from '../../support/closing.js';
import { hasServer, startMosquitto } from '../../support/servers.js';
import { feed, PATIENTLY, range, runInfo, subscribe, tickAt } from '../synthetic.js';

const publisher = (url: string) => MqttSubscriber.open(url, { topics: [], onMessage() {} });

async function publishTicks(url: string, count: number, options = {}) {
  const sink = await openMqttSink(url, runInfo('saw'), options);
  await feed(sink, 1, count);
  await sink.close();
}

describe.skipIf(!hasServer('mosquitto'))("Mosquitto's limits", () => {
  it('with QoS 0 only, takes --qos 0 and answers, and says so otherwise', async () => {
    const { url } = await closing(startMosquitto({ config: ['max_qos 0'] }));
    const { numbers, seen } = await subscribe(url);
    await expect(publishTicks(url, 10)).rejects.toThrow(/QoS not supported.*use --qos 0/);
    await publishTicks(url, 10, { qos: 0 });
    await expect.poll(() => seen.status.at(-1)?.state, PATIENTLY).toBe('ended');
    expect(numbers()).toEqual(range(1, 10));
    const other = await publisher(url);
    expect(await other.publish('answer', '{}')).toBe(true);
    await other.close();
  });

  it('does not send a message that is too large again', async () => {
    const { url } = await closing(startMosquitto({ config: ['max_packet_size 1000'] }));
    const sink = await openMqttSink(url, runInfo('saw'), { outageMilliseconds: 600_000 });
    const tick = tickAt(777);
    sink.write({ ...tick, events: [{ ...tick.events[0], message: 'x'.repeat(1000) }] });
    await expect(sink.close()).rejects.toThrow(/packet (size|too large).* 0 of 1 ticks/i);
  });

  it('says that the broker keeps no retained messages', async () => {
    const { url } = await closing(startMosquitto({ config: ['retain_available false'] }));
    await expect(publishTicks(url, 1)).rejects.toThrow(/retain/i);
  });
});

describe('answers that Mosquitto does not give', () => {
  const RECEIVE_MAXIMUM = 3;

  /** Speaks just enough MQTT 5. `reasonFor` gives the code that acknowledges the nth message, counted from 1. */
  async function standIn(reasonFor: (nth: number) => number = () => 0) {
    const taken: string[] = [];
    const seen = { messages: 0, mostInFlight: 0 };
    const server = createServer({ noDelay: true }, (socket) => {
      let data = Buffer.alloc(0);
      let inFlight = 0;
      socket.on('error', () => {});
      socket.on('data', (chunk) => {
        data = Buffer.concat([data, chunk]);
        while (data.length >= 2) {
          const [start, length] = data[1] < 128 ? [2, data[1]] : [3, data[1] - 128 + 128 * data[2]];
          if (!(start + length <= data.length)) return;
          const [type, body] = [data[0] >> 4, data.subarray(start, start + length)];
          data = data.subarray(start + length);
          if (type === 1) socket.write(Buffer.from([0x20, 6, 0, 0, 3, 0x21, 0, RECEIVE_MAXIMUM]));
          if (type !== 3) continue;
          const idAt = 2 + body.readUInt16BE(0);
          const reason = reasonFor(++seen.messages);
          if (reason === 0) taken.push(String(body.subarray(idAt + 3)));
          seen.mostInFlight = Math.max(seen.mostInFlight, ++inFlight);
          setTimeout(() => {
            inFlight--;
            socket.write(Buffer.from([0x40, 4, body[idAt], body[idAt + 1], reason, 0]));
          }, 2);
        }
      });
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return { url: `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`, taken, seen };
  }

  it('sends a tick again that was over the quota, within the Receive Maximum', async () => {
    const { url, taken, seen } = await standIn((nth) => (nth === 7 ? 0x97 : 0));
    await publishTicks(url, 20);
    const ticks = taken.flatMap((payload) => JSON.parse(payload).tick ?? []);
    expect(new Set(ticks)).toEqual(new Set(range(1, 20)));
    expect(seen.mostInFlight).toBeLessThanOrEqual(RECEIVE_MAXIMUM);
  });

  it('keeps a burst of answers within the Receive Maximum, and in order', async () => {
    const { url, taken, seen } = await standIn();
    const client = await publisher(url);
    const results = await Promise.all(range(1, 20).map((number) => client.publish('answer', String(number))));
    await client.close();
    expect(results).not.toContain(false);
    expect(taken.map(Number)).toEqual(range(1, 20));
    expect(seen.mostInFlight).toBeLessThanOrEqual(RECEIVE_MAXIMUM);
  });
});
