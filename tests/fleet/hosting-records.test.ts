import { Kvm } from '@nats-io/kv';
import { expect, test } from 'vitest';
import { Registry } from '../../src/fleet/hosting/registry.js';
import { pack } from '../../src/journal/packing.js';
import { connectNats } from '../../src/publish/nats/connection.js';
import { closing } from '../support/closing.js';
import { natsServer } from '../support/nats.js';
import { hasServer } from '../support/servers.js';

test.skipIf(!hasServer('nats-server'))(
  "the fleet's records carry a version, and a later one is left alone",
  async () => {
    const { url } = await natsServer();
    const registry = await closing(Registry.open(url, {}));
    const bucket = await new Kvm(await closing(connectNats(url))).open('lineshaft-fleet');
    const record = { name: 'saw', run: 'r1', needsBroker: false, state: 'waiting', tick: 0 } as const;
    await registry.add(record, { definition: {} as any, retention: {} });
    expect((await bucket.get('twin.saw'))?.json()).toEqual({ version: 1, ...record });

    await bucket.put('twin.knife', JSON.stringify({ ...record, name: 'knife', run: 'r2', version: 2 }));
    await bucket.put('order.r2', pack(Buffer.from(JSON.stringify({ version: 2 }))));
    expect((await registry.fleet()).twins.map(({ key }) => key)).toEqual(['twin.saw']);
    await expect(registry.twin('knife')).rejects.toThrow(/twin.knife is in version 2, which needs a later release/);
    await expect(registry.order('r2')).rejects.toThrow(/needs a later release/);
  },
);
