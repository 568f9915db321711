/** A server's permissions and limits, as they meet the two lasting subscribers: a feed, and the command listener. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listenForCommands } from '../../../src/commands/listen.js';
import { connectNats } from '../../../src/publish/nats/connection.js';
import { openLink } from '../../../src/shadow/link.js';
import { closing } from '../../support/closing.js';
import { natsServer } from '../../support/nats.js';
import { hasServer } from '../../support/servers.js';

const PATIENT = { timeout: 20_000 };
const rights = (permissions: string) => [
  `authorization { users: [{ user: twin, password: pw, permissions: { ${permissions} } }, { user: free, password: pw }] }`,
];

async function start(config: string[], answer: object = { ok: true }) {
  const server = await natsServer({ config });
  const as = (user) => server.url.replace('//', `//${user}:pw@`);
  const notices: string[] = [];
  const onNotice = (text) => void notices.push(text);
  const commands: string[] = [];
  const submit = async (payload) => {
    commands.push(`${Buffer.from(payload)}`);
    return answer;
  };
  await closing(listenForCommands({ nats: as('twin'), onNotice }, { submit } as any, 'saw'));
  return { server, url: as('twin'), notices, onNotice, commands, sender: await closing(connectNats(as('free'))) };
}

describe.skipIf(!hasServer('nats-server'))('NATS', () => {
  test('a subscription that was forbidden for a while is taken up again', async () => {
    const { server, url, notices, onNotice, commands, sender } = await start(rights('subscribe: { deny: "nothing" }'));
    const samples: unknown[] = [];
    const place = { kind: 'nats', server: url, topic: 'lineshaft.saw.samples' } as const;
    await closing(openLink(place, { onNotice, onMessage: (data) => samples.push(data) }));
    const file = join(server.folder, 'server.conf');
    const allowing = readFileSync(file, 'utf8');
    const refusals = () => notices.flatMap((text) => /not allowed.*saw\.(\w+)/.exec(text)?.[1] ?? []).sort();

    writeFileSync(file, allowing.replace('"nothing"', '"lineshaft.>"'));
    await server.restart();
    await expect.poll(refusals, PATIENT).toEqual(['command', 'samples']);

    writeFileSync(file, allowing);
    await server.restart();
    const fewestHeard = () => {
      for (const leaf of ['command', 'samples']) sender.publish(`lineshaft.saw.${leaf}`, '{}');
      return Math.min(commands.length, samples.length);
    };
    await expect.poll(fewestHeard, PATIENT).toBeGreaterThan(0);
  });

  test.for([
    ['is forbidden', rights('publish: { deny: "lineshaft.saw.answer" }'), /not allowed.*saw\.answer/],
    ['is past max_payload', [...rights(''), 'max_payload: 1024'], /2013 bytes.*max_payload is 1024/],
  ] as const)('an answer that %s is warned of once, and commands go on', async ([, config, reason]) => {
    const { notices, commands, sender } = await start([...config], { reason: 'x'.repeat(2000) });
    for (const text of ['1', '2']) sender.publish('lineshaft.saw.command', text);
    await expect.poll(() => commands, PATIENT).toEqual(['1', '2']);
    await expect.poll(() => notices, PATIENT).toEqual([expect.stringMatching(reason)]);
  });

  test('a feed that the server drops as a slow consumer says so, and goes on', async () => {
    const server = await natsServer({ config: ['max_payload: 64KB', 'max_pending: 128KB', 'write_deadline: "1s"'] });
    const notices: string[] = [];
    let last = '';
    const onMessage = (data) => {
      last = `${Buffer.from(data.subarray(0, 4))}`;
    };
    const place = { kind: 'nats', server: server.url, topic: 'belt' } as const;
    await closing(openLink(place, { onNotice: (text) => notices.push(text), onMessage }));
    const sender = await closing(connectNats(server.url));
    // This process reads nothing while it waits for the other.
    const flood = `
      const sender = await (await import('@nats-io/transport-node')).connect({ servers: '${server.url}' });
      for (let i = 0; i < 800; i++) sender.publish('belt', new Uint8Array(60_000));
      await sender.drain();`;
    execFileSync(process.execPath, ['--input-type=module', '-e', flood], { timeout: 60_000 });
    await expect.poll(server.log, PATIENT).toMatch(/Slow Consumer/);
    await expect.poll(() => notices.join('\n'), PATIENT).toMatch(/connection was lost[\s\S]*connected again/);
    const heard = () => {
      sender.publish('belt', 'next');
      return last;
    };
    await expect.poll(heard, PATIENT).toBe('next');
  });
});
