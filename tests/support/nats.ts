import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { connectNats } from '../../src/publish/nats/connection.js';
import { closing } from './closing.js';
import { startNats } from './servers.js';

export const natsServer = (options?) => closing(startNats(options));

/** All that is published under `lineshaft.` from now on. `of(leaf)` gives the JSON of one kind. */
export async function listen(url: string) {
  const connection = await closing(connectNats(url));
  const heard: { subject: string; content: any }[] = [];
  connection.subscribe('lineshaft.>', {
    callback: (_, message) => void heard.push({ subject: message.subject, content: message.json() }),
  });
  await connection.flush();
  const of = (leaf) => heard.filter(({ subject }) => subject.endsWith(`.${leaf}`)).map(({ content }) => content);
  return { heard, of };
}

/** A way to the server that can lose its answers, or be cut, while others still reach it. */
export async function relayTo(port: number) {
  const sockets = new Set<any>();
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  const relay = { url: '', losesAnswers: false, isCut: false, cut };
  const server = createServer((client) => {
    if (relay.isCut) return void client.destroy();
    const upstream = connect(port, '127.0.0.1');
    client.pipe(upstream);
    upstream.on('data', (data) => relay.losesAnswers || client.write(data));
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => [client.destroy(), upstream.destroy()]);
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void [cut(), server.close()]);
  relay.url = `nats://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return relay;
}
