import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { connectAsync } from 'mqtt';
import { expect, it, onTestFinished } from 'vitest';
import { freePort, LOOPBACK, launch } from '../support/server-process.js';
import { hasServer } from '../support/servers.js';

const scratch = () => mkdtempSync(join(tmpdir(), 'lineshaft-infra-'));

/** A copy of a configuration file, with the container's addresses and folders swapped for the test's own. */
function relocate(path: string, folder: string, swaps: Record<string, string>): string {
  let text = readFileSync(new URL(`../../infra/${path}`, import.meta.url), 'utf8');
  for (const [from, to] of Object.entries(swaps)) {
    expect(text).toContain(from);
    text = text.replace(from, to);
  }
  const file = join(folder, 'server.conf');
  writeFileSync(file, text);
  return file;
}

it.skipIf(!hasServer('mosquitto'))('Mosquitto keeps a retained message over a restart', async () => {
  const [folder, port] = [scratch(), await freePort()];
  const file = relocate('mosquitto/mosquitto.conf', folder, {
    'listener 1883': `user ${userInfo().username}\nlistener ${port} ${LOOPBACK}`,
    '/mosquitto/data/': `${folder}/`,
  });
  const args = ['-c', file];
  const server = await launch({ name: 'mosquitto', args, scheme: 'mqtt', port, folder, readyLine: / running/ });
  onTestFinished(server.close);

  const writer = await connectAsync(server.url);
  await writer.publishAsync('kept', 'a description', { qos: 1, retain: true });
  await writer.endAsync();
  await server.restart();

  const reader = await connectAsync(server.url);
  const received = new Promise((resolve) => reader.on('message', (_, payload) => resolve(String(payload))));
  await reader.subscribeAsync('kept');
  expect(await received).toBe('a description');
  await reader.endAsync();
});

it.skipIf(!hasServer('nats-server'))('NATS has JetStream and answers the health check', async () => {
  const [folder, port, monitor] = [scratch(), await freePort(), `${LOOPBACK}:${await freePort()}`];
  const file = relocate('nats/nats.conf', folder, {
    '0.0.0.0:4222': `${LOOPBACK}:${port}`,
    '127.0.0.1:8222': monitor,
    '"/data"': JSON.stringify(folder),
  });
  const args = ['--config', file];
  const server = await launch({ name: 'nats-server', args, scheme: 'nats', port, folder, readyLine: /is ready/ });
  onTestFinished(server.close);

  const get = async (route: string) => (await fetch(`http://${monitor}/${route}`)).json();
  expect(await get('healthz')).toEqual({ status: 'ok' });
  expect(await get('jsz')).toMatchObject({ config: { store_dir: join(folder, 'jetstream') } });
});
