import { afterAll, afterEach, beforeAll, describe } from 'vitest';
import { FileStore } from '../../src/journal/files/file-store.js';
import { openMirroredStore } from '../../src/journal/jetstream/mirrored-store.js';
import { openStore } from '../../src/journal/open-store.js';
import { scratch } from '../support/cli.js';
import { hasServer, startNats } from '../support/servers.js';
import { storeSuite } from './store-suite.js';

describe.skipIf(!hasServer('nats-server'))('JetStream', () => {
  let server: any;
  let places = 0;
  const opened = [];
  const kept = async (opening) => opened[opened.push(await opening) - 1];
  beforeAll(async () => {
    server = await startNats();
  });
  afterEach(() => Promise.all(opened.splice(0).map((store) => store.close())));
  afterAll(() => server.close());

  describe('as a store', () =>
    storeSuite(() => {
      const url = `${server.url}/suite-${++places}`;
      return () => kept(openStore(url));
    }));

  describe('as the authority over a new folder for every writer', () =>
    storeSuite(() => {
      const name = `suite-${++places}`;
      return () => kept(openMirroredStore(new FileStore(scratch()), server.url, name, { authority: 'remote' }));
    }));
});
