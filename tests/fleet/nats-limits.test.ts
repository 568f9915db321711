/** What the server refuses on the side, with no answer to the call that caused it, and what it has no room for. */
import { jetstreamManager, RetentionPolicy } from '@nats-io/jetstream';
import { describe, expect, test } from 'vitest';
import { WorkQueue } from '../../src/fleet/queue/work-queue.js';
import { connectNats } from '../../src/publish/nats/connection.js';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { natsServer, relayTo } from '../support/nats.js';
import { hasServer } from '../support/servers.js';
import { startSweep, startWorker } from './queue-support.js';

const SWEEP = ['cut-to-length', '--vary', 'speed=4,5', '--for', '1s'];
const BELT = { 'belt.csv': 'time,enc3\n0,0\n1,48000\n' };

async function serverDenying(subject: string) {
  const limited = `{ user: limited, password: pw, permissions: { publish: { deny: "${subject}" } } }`;
  const { url } = await natsServer({ config: [`authorization { users: [${limited}, { user: free, password: pw }] }`] });
  return { limited: url.replace('//', '//limited:pw@'), free: url.replace('//', '//free:pw@') };
}

async function expectEnd({ done }, status: number, reason: RegExp) {
  const result = await done;
  expect(result.stderr).toMatch(reason);
  expect(result.stderr).not.toMatch(/^\s+at /m);
  expect(result.status).toBe(status);
}

describe.skipIf(!hasServer('nats-server'))("the server's limits", { timeout: 60_000 }, () => {
  test.for(['lineshaft-sweep.point.>', 'lineshaft-sweep.roll-call'])('a sweep denied %s says so', async (subject) => {
    const { limited, free } = await serverDenying(subject);
    await startWorker(free, 'a');
    await expectEnd(startSweep(limited, SWEEP), 1, /not allowed.*lineshaft-sweep\.(point|roll-call)/);
  });

  test('a worker that may not report stops, and does not keep points from the others', async () => {
    const { limited, free } = await serverDenying('lineshaft-sweep.sender.>');
    const worker = await startWorker(limited, 'a');
    startSweep(free, SWEEP);
    await expectEnd(worker, 1, /not allowed.*lineshaft-sweep\.sender/);
  });

  test('a sweep whose points the stream will never take says so', async () => {
    const { url } = await natsServer();
    const { streams } = await jetstreamManager(await closing(connectNats(url)));
    const subjects = ['lineshaft-sweep.point.>'];
    await streams.add({
      name: 'lineshaft-sweep-points',
      subjects,
      retention: RetentionPolicy.Workqueue,
      max_msg_size: 64,
    });
    await startWorker(url, 'a');
    await expectEnd(startSweep(url, SWEEP), 1, /message size exceeds/);
  });

  test('max_payload is remembered while the client dials again', async () => {
    const relay = await relayTo((await natsServer({ config: ['max_payload: 4MB'] })).port);
    const queue = await WorkQueue.open(relay.url, {});
    await closing(Promise.resolve(queue.server));
    relay.isCut = true;
    relay.cut();
    await expect.poll(() => queue.connection.info, { timeout: 5000 }).toBeUndefined();
    expect(queue.server.mostPayloadBytes).toBe(4 << 20);
  });

  test('a message past max_payload is refused with both sizes', async () => {
    const { url } = await natsServer({ config: ['max_payload: 1024'] });
    const twin = `name: wordy\ndescription: ${'x'.repeat(2000)}\nprogram: { dialect: 6k, file: p.6k }\n`;
    const cwd = scratch({ ...BELT, 'twin.yaml': twin, 'p.6k': 'VAR1=1\n' });
    const reason = /\d{4} bytes.* max_payload .*1024/;
    await expectEnd(startLineshaft(['feed', 'belt.csv', '--to', `${url}/belt`, '--batch', '500'], { cwd }), 1, reason);
    await lineshaft(['run', 'twin.yaml', '--for', '1s', '--journal', 'journal'], { cwd });
    await expectEnd(startLineshaft(['replay', 'journal', '--nats', url], { cwd }), 1, reason);
  });

  test.for([
    ['> before the end', 'plant.>.belt'],
    ['more than a control line holds', 'x'.repeat(5000)],
  ])('a subject with %s is refused', async ([, subject]) => {
    const { url } = await natsServer();
    const feed = ['cut-to-length', '--feed', `${url}/${subject}`];
    await expectEnd(startLineshaft(['live', ...feed, '--for', '1s']), 2, /valid subject/);
    await expectEnd(
      startLineshaft(['fleet', 'add', 'cut-to-length', '--nats', url, '--feed', `nats:${subject}`]),
      2,
      /--feed/,
    );
  });

  test('a feed that the server will not subscribe is an error, and not silence', async () => {
    const { url } = await natsServer({ config: ['max_control_line: 512'] });
    const live = startLineshaft(['live', 'cut-to-length', '--feed', `${url}/${'x'.repeat(900)}`, '--for', '1s']);
    await expectEnd(live, 1, /control line/i);
  });
});
