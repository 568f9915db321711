import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { hasServer, startInflux, startMosquitto, startNats } from './servers.js';

const options = { tls: true, auth: { username: 'line', password: 'p@ss word' } };

it.skipIf(!hasServer('nats-server'))('brings NATS back on its port, with JetStream, TLS and auth', async () => {
  const server = await startNats(options);
  onTestFinished(server.close);
  await server.kill();
  await server.restart();
  const socket = connect(server.port, '127.0.0.1');
  const [greeting] = await once(socket, 'data');
  socket.destroy();
  expect(JSON.parse(String(greeting).slice('INFO'.length))).toMatchObject({
    jetstream: true,
    tls_required: true,
    auth_required: true,
  });
});

it.skipIf(!hasServer('influxd'))('keeps the data of InfluxDB over a kill', async () => {
  const server = await startInflux(options);
  onTestFinished(server.close);
  await server.query('CREATE DATABASE kept');
  await server.kill();
  await server.restart();
  expect(await server.query('SHOW DATABASES')).toEqual([{ name: 'kept' }]);
});

it.skipIf(!hasServer('mosquitto'))('frees the port of a stopped Mosquitto', async () => {
  const server = await startMosquitto(options);
  onTestFinished(server.close);
  await server.stop();
  await expect(once(connect(server.port, '127.0.0.1'), 'connect')).rejects.toThrow('ECONNREFUSED');
});
