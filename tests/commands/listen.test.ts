import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ask } from '../../src/commands/ask.js';
import { CommandDesk } from '../../src/commands/desk.js';
import { listenForCommands } from '../../src/commands/listen.js';
import { startEmbeddedBroker } from '../../src/publish/mqtt/embedded-broker.js';
import { connectNats } from '../../src/publish/nats/connection.js';
import { runSimulation } from '../../src/twin/run.js';
import { freePort, hasServer, startMosquitto, startNats } from '../support/servers.js';
import { mqttClient, newSimulation } from './support.js';

const COMMAND = 'lineshaft/saw/command';
const ANSWER = 'lineshaft/saw/answer';
const until = (check) => vi.waitFor(check, { timeout: 8000, interval: 10 });

async function started(start, options?) {
  const server = await start(options);
  onTestFinished(() => server.close());
  return server;
}

async function listening(servers, twin = 'saw') {
  const simulation = newSimulation();
  const desk = new CommandDesk(simulation);
  const notices: string[] = [];
  const carried: any[] = [];
  const listener = await listenForCommands({ ...servers, onNotice: (text) => notices.push(text) }, desk, twin);
  const stop = new AbortController();
  const watcher = { record: () => void carried.push(...simulation.commands) };
  const run = runSimulation(simulation, { pace: 1, recorders: [watcher, desk], signal: stop.signal });
  onTestFinished(async () => {
    stop.abort();
    await run;
    await listener.close();
  });
  return { notices, carried };
}

const stopLine = (over, url, options = {}, twin = 'saw') =>
  ask(twin, { id: undefined, command: { stop: true } }, { over, url, timeoutMilliseconds: 5000, ...options });

describe.each([
  ['mqtt', 'mosquitto', startMosquitto],
  ['nats', 'nats-server', startNats],
] as const)('over %s', (over, name, start) => {
  const served = test.skipIf(!hasServer(name));

  served('it listens again after the server is killed', async () => {
    const server = await started(start);
    const { notices, carried } = await listening({ [over]: server.url });
    expect(await stopLine(over, server.url)).toMatchObject({ ok: true });
    await server.kill();
    await server.restart();
    await until(() =>
      expect(notices).toEqual([expect.stringMatching(/not listening/), expect.stringMatching(/again/)]),
    );
    expect(await stopLine(over, server.url)).toMatchObject({ ok: true });
    expect(carried).toHaveLength(2);
  });

  served('it takes credentials, client certificates and a name full of wildcards', async () => {
    const server = await started(start, { auth: { username: 'op', password: 'secret' }, tls: 'mutual' });
    const { ca, cert, key } = server.certificates;
    const url = server.url.replace('://', '://op:secret@');
    const twin = 'line 1/#.>';
    await listening({ [over]: url, ca, cert, key }, twin);
    expect(await stopLine(over, url, { ca, cert, key }, twin)).toMatchObject({ ok: true });
    await expect(listening({ [over]: url.replace('secret', 'wrong'), ca, cert, key })).rejects.toThrow(/refuse/);
  });

  test('a server that is away is an error at the start', async () => {
    await expect(listening({ [over]: `${over}://127.0.0.1:${await freePort()}` })).rejects.toThrow(
      /nothing is listening/,
    );
  });
});

describe.skipIf(!hasServer('mosquitto'))('Mosquitto', () => {
  test('a retained command is refused, whether it was stored or is just published', async () => {
    const { url } = await started(startMosquitto);
    const { client, heard } = await mqttClient(url, ANSWER);
    await client.publishAsync(COMMAND, '{"id": 1, "stop": true}', { qos: 1, retain: true });
    const { carried } = await listening({ mqtt: url });
    for (const payload of ['{"id": 2, "stop": true}', ''])
      await client.publishAsync(COMMAND, payload, { qos: 1, retain: true });
    await client.publishAsync(COMMAND, '{"id": 3, "speed": 1}');
    const refused = { ok: false, reason: expect.stringContaining('retained') };
    await until(() =>
      expect(heard).toMatchObject([
        { id: 1, ...refused },
        { id: 2, ...refused },
        { id: 3, ok: true },
      ]),
    );
    expect(carried).toEqual([{ speed: 1 }]);
  });

  test('a response topic is used only below the answer topic', async () => {
    const { url } = await started(startMosquitto);
    await listening({ mqtt: url });
    const { client, heard } = await mqttClient(url, 'lineshaft/+/answer/#');
    for (const responseTopic of ['lineshaft/other/answer', `${ANSWER}/panel`]) {
      const properties = { responseTopic, correlationData: Buffer.from('c') };
      await client.publishAsync(COMMAND, '{"stop": true}', { qos: 1, properties });
    }
    await until(() => expect(heard.map(({ topic }) => topic)).toEqual([ANSWER, ANSWER, `${ANSWER}/panel`]));
    expect(`${heard[2].properties.correlationData}`).toBe('c');
  });

  test('a sender that the broker forbids is told so', async () => {
    const { url } = await started(startMosquitto, { acl: ['topic read lineshaft/#'] });
    await expect(stopLine('mqtt', url)).rejects.toThrow(/did not take the message/);
  });
});

test('the embedded broker carries commands, and never one that it had retained', async () => {
  const broker = await startEmbeddedBroker({ port: 0 });
  onTestFinished(() => broker.close());
  const { client, heard } = await mqttClient(broker.url, ANSWER, 4);
  await client.publishAsync(COMMAND, '{"speed": 1}', { qos: 1, retain: true });
  const { carried } = await listening({ mqtt: broker.url });
  expect(await stopLine('mqtt', broker.url)).toMatchObject({ ok: true });
  await until(() => expect(heard.map(({ ok }) => ok)).toEqual([false, true]));
  expect(carried).toEqual([{ stop: true }]);
});

test.skipIf(!hasServer('nats-server'))('NATS replies go to inboxes only, and every answer is published', async () => {
  const { url } = await started(startNats);
  await listening({ nats: url });
  const connection = await connectNats(url);
  onTestFinished(() => connection.close());
  const subjects: string[] = [];
  connection.subscribe('lineshaft.*.answer', { callback: (_, { subject }) => void subjects.push(subject) });
  connection.publish('lineshaft.saw.command', '{"stop": true}', { reply: 'lineshaft.other.answer' });
  const reply = await connection.request('lineshaft.saw.command', 'x'.repeat(500_000));
  expect(reply.json()).toEqual({ ok: false, reason: 'a command is at most 4096 bytes, not 500000' });
  await stopLine('nats', url);
  await until(() => expect(subjects).toEqual(Array(3).fill('lineshaft.saw.answer')));
});
