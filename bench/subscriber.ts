/** The receiving end of a broker. It reads packets straight off the socket, so as to leave the processor to the sender. */
import { setTimeout as sleep } from 'node:timers/promises';
import mqtt from 'mqtt';

const PATIENCE_MILLISECONDS = 30_000;

export interface Subscriber {
  /** For each tick topic, how many ticks have come in order from the first, with none missing. */
  ticks: Map<string, number>;
  /** Resolves once each of this many twins has sent so many. Throws if they do not come. */
  received(twins: number, ticks: number): Promise<void>;
  close(): void;
}

/** Where the body of the packet at `start` lies, if all of it is there. */
function bodyAt(data: Buffer, start: number): [number, number] | undefined {
  let length = 0;
  for (let at = start + 1, shift = 0; at < data.length; at++, shift += 7) {
    length |= (data[at] & 127) << shift;
    if (data[at] < 128) return at + 1 + length <= data.length ? [at + 1, at + 1 + length] : undefined;
  }
  return undefined;
}

export async function subscribe(url: string, each?: (topic: string, payload: string) => void): Promise<Subscriber> {
  const client = await mqtt.connectAsync(url, { keepalive: 0, reconnectPeriod: 0 });
  await client.subscribeAsync(['lineshaft/+/tick', 'lineshaft/+/event'], { qos: 0 });
  const ticks = new Map<string, number>();
  let rest = Buffer.alloc(0);
  client.stream.unpipe();
  client.stream.resume().on('data', (chunk: Buffer) => {
    const data = Buffer.concat([rest, chunk]);
    let start = 0;
    for (let body = bodyAt(data, start); body; body = bodyAt(data, start)) {
      const payloadAt = body[0] + 2 + data.readUInt16BE(body[0]);
      const topic = data.toString('utf8', body[0] + 2, payloadAt);
      start = body[1];
      each?.(topic, data.toString('utf8', payloadAt, start));
      const next = (ticks.get(topic) ?? 0) + 1;
      const opening = `{"tick":${next},`;
      if (topic.endsWith('/tick') && data.toString('latin1', payloadAt, payloadAt + opening.length) === opening)
        ticks.set(topic, next);
    }
    rest = data.subarray(start);
  });
  const received = async (twins: number, count: number): Promise<void> => {
    const deadline = performance.now() + PATIENCE_MILLISECONDS;
    while ([...ticks.values()].filter((each) => each === count).length < twins) {
      if (performance.now() > deadline) throw new Error(`of ${count} ticks, the subscriber has ${[...ticks.values()]}`);
      await sleep(2);
    }
  };
  return { ticks, received, close: () => void client.end(true) };
}
