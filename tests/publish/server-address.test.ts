import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { InfluxConnection } from '../../src/publish/influx/connection.js';
import { readServerAddress } from '../../src/publish/server-address.js';
import { InputError } from '../../src/text/input-error.js';

const kind = {
  name: 'MQTT',
  example: 'mqtt://localhost:1883',
  schemes: { mqtt: { port: 1883, secure: false }, mqtts: { port: 8883, secure: true } },
  variablePrefix: 'TEST',
};

it.each([
  '',
  'localhost:1883',
  'line:s3cr3t@localhost',
  'http://line:s3cr3t@localhost',
  'mqtt://',
  'mqtt://line:s3cr3t',
  'mqtt://line:s3cr3t@localhost:99999',
  'mqtt://line:12/s3cr3t@localhost',
  'mqtt://line:12#s3cr3t@localhost',
  'mqtt://localhost?password=s3cr3t',
])('refuses "%s" without repeating it', (url) => {
  expect(() => readServerAddress(url, kind, {})).toThrow(InputError);
  expect(() => readServerAddress(url, kind, {})).not.toThrow('s3cr3t');
});

it('takes from the environment only what the URL leaves out', () => {
  const env = { TEST_USERNAME: 'other', TEST_PASSWORD: 'kept' };
  expect(readServerAddress('mqtts://line@[::1]', kind, { env })).toMatchObject({
    origin: 'mqtts://[::1]:8883',
    host: '::1',
    username: 'line',
    password: 'kept',
  });
  expect(readServerAddress('mqtt://line:100%@localhost', kind, { env }).password).toBe('100%');
});

it('names a TLS file that cannot be used', () => {
  const read = (files: object) => () => readServerAddress('mqtts://localhost', kind, files);
  expect(read({ ca: 'missing.pem' })).toThrow('missing.pem: cannot read');
  expect(read({ ca: fileURLToPath(import.meta.url) })).toThrow('PEM form');
  expect(read({ cert: 'client.pem' })).toThrow('together');
});

it('needs a database for InfluxDB', () => {
  expect(() => new InfluxConnection('http://localhost:8086/')).toThrow('must end with a database name');
});
