import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { natsRunner } from '../../src/fleet/nats-runner.js';
import { Ledger } from '../../src/fleet/queue/ledger.js';
import { ParcelMissing, packParcel, refuseSize, sendParcels } from '../../src/fleet/queue/parcel.js';
import { encode, ROLL_CALL } from '../../src/fleet/queue/protocol.js';
import { unpackJob } from '../../src/fleet/queue/unpack-job.js';
import { WorkQueue } from '../../src/fleet/queue/work-queue.js';
import { connectNats } from '../../src/publish/nats/connection.js';
import { scratch } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { natsServer } from '../support/nats.js';
import { hasServer } from '../support/servers.js';

describe('the ledger', () => {
  const report = (attempt, news) => ({ number: 0, worker: attempt, attempt, news });

  test('takes the first result, and lets one worker have a point at a time', async () => {
    const ledger = new Ledger(() => {});
    const answer = ledger.add({ set: {} });
    ledger.release(1);
    expect(ledger.hear(report('a', { kind: 'working' }))).toBe('yours');
    expect(ledger.hear(report('b', { kind: 'working' }))).toBe('taken');
    for (const result of ['first', 'second']) expect(ledger.hear(report('a', { kind: 'done', result }))).toBe('over');
    expect(await answer).toBe('first');
  });

  test('gives up a point that three workers are lost on, but not one that is handed back', async () => {
    const ledger = new Ledger(() => {});
    const answer = ledger.add({ set: { speed: 9 } });
    ledger.release(1);
    for (let i = 0; i < 5; i++) for (const kind of ['working', 'returned']) ledger.hear(report('polite', { kind }));
    for (const name of ['a', 'b']) {
      ledger.hear(report(name, { kind: 'working' }));
      for (let beat = 0; beat < 4; beat++) ledger.beat();
    }
    ledger.hear(report('c', { kind: 'failed', reason: 'out of memory' }));
    await expect(answer).rejects.toThrow(
      'the point speed=9 is given up after 3 tries: worker a went silent; worker b went silent; worker c failed: out of memory.',
    );
  });
});

test('a recording past the limit is refused by name', () => {
  refuseSize(512 * 2 ** 20, 'year.csv');
  expect(() => refuseSize(512 * 2 ** 20 + 1, 'year.csv')).toThrow('year.csv: it is past the 512 MiB');
});

describe.skipIf(!hasServer('nats-server'))('what comes over NATS', () => {
  async function delivered(job) {
    const queue = await WorkQueue.open((await natsServer()).url, {});
    await closing(Promise.resolve(queue.server));
    const parcels = { job: await packParcel(queue, [encode(job)]), data: await packParcel(queue, [Buffer.from('1')]) };
    await sendParcels(queue, 'one', parcels, new AbortController().signal);
    const order: any = { sweep: 'one', parcels: { job: parcels.job.label, data: parcels.data.label } };
    return { queue, order, other: await packParcel(queue, [Buffer.from('2')]) };
  }

  test.each([
    { kind: 'twin', definition: {}, trace: { options: {}, file: 'own.csv' } },
    { kind: 'fork', tick: 0, ticks: 1, set: {}, journal: 'own' },
  ])('a $kind job cannot name a place', async (job) => {
    const { queue, order } = await delivered(job);
    const folder = scratch();
    await expect(unpackJob(queue, order, folder)).rejects.toThrow('not of a form');
    expect(readdirSync(folder)).toEqual([]);
  });

  test('a changed chunk is noticed, and so is a missing one', async () => {
    const { queue, order, other } = await delivered({ kind: 'twin', definition: {}, trace: { options: {} } });
    await queue.putChunk('one', 'data.0', other.chunks[0]);
    await expect(unpackJob(queue, order, scratch())).rejects.toThrow('data fails its checksum');
    await queue.purge('one');
    await expect(unpackJob(queue, order, scratch())).rejects.toThrow(ParcelMissing);
  });

  test('a worker of another release is named, and not counted', async () => {
    const { url } = await natsServer();
    const old = await closing(connectNats(url));
    const presence = encode({ id: '1', name: 'attic', build: '0_0_1-abc', threads: 4 });
    old.subscribe(ROLL_CALL, { callback: (_, message) => void message.respond(presence) });
    await old.flush();
    const notices: string[] = [];
    const options = { waitMilliseconds: 1000, onNotice: (notice) => notices.push(notice) };
    const runner = await closing(natsRunner(url, { kind: 'twin', definition: {} as any }, options));
    await expect(runner.run({ set: {} })).rejects.toThrow('no worker of this release');
    expect(notices[0]).toMatch(/^worker attic gets no points: it runs Lineshaft 0\.0\.1-abc, and this is /);
  });
});
