import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { hasServer, startMosquitto, startNats } from '../support/servers.js';
import { mqttClient } from './support.js';

const LINES = [
  { twin: 'cut-to-length', over: 'mqtt', name: 'VAR', statement: 'VAR41=9', fault: 'signal-loss' },
  { twin: 'bottle-filling', over: 'nats', name: 'VAR', statement: 'VAR41=9', fault: 'low-flow' },
  { twin: 'web-sync', over: 'mqtt', name: 'Q', statement: 'MATH Q41 = 9', fault: 'signal-loss' },
];

describe.skipIf(!hasServer('mosquitto') || !hasServer('nats-server'))('lineshaft send', () => {
  const servers: any = {};
  beforeAll(async () => {
    [servers.mqtt, servers.nats] = await Promise.all([startMosquitto(), startNats()]);
  });
  afterAll(() => Promise.all([servers.mqtt.close(), servers.nats.close()]));

  async function goLive(twin, over, ...flags) {
    const cwd = scratch();
    const { client, heard } = await mqttClient(servers.mqtt.url, `lineshaft/${twin}/tick`);
    const nats = over === 'nats' ? ['--nats', servers.nats.url] : [];
    const live = startLineshaft(['live', twin, '--mqtt', servers.mqtt.url, ...nats, ...flags], { cwd });
    const [, journal] = await live.printed(/keeps its journal in (\S+)\n/);
    await vi.waitFor(() => expect(heard.length, live.output.stderr).toBeGreaterThan(0), { timeout: 20_000 });
    await client.endAsync(true);
    return {
      send: (...args) => lineshaft(['send', twin, `--${over}`, servers[over].url, ...args]),
      replay: (...args) => lineshaft(['replay', journal, '--json', ...args], { cwd }),
      async end() {
        live.child.kill('SIGINT');
        await live.done;
      },
    };
  }

  test.each(LINES)(
    'every kind of command acts on $twin at the answered tick, over $over',
    async ({ twin, over, name, statement, fault }) => {
      const { send, replay, end } = await goLive(twin, over, '--allow-commands');
      const sent: [string[], object][] = [
        [['--variable', `${name}40=7`], { variables: { [`${name}40`]: 7 } }],
        [['--statement', statement], { send: statement }],
        [['--set', 'speed=5'], { set: { speed: 5 } }],
        [['--speed', '4', '--over', '1s'], { speed: 4, over: '1s' }],
        [['--stop'], { stop: true }],
        [['{"start": true}'], { start: true }],
        [['--input', 'in7=1'], { inputs: { in7: 1 } }],
        [['--pulse', 'in8', '--for', '1h'], { pulse: 'in8', for: '1h' }],
        [['--fault', fault], { fault }],
        [['--clear', fault], { clear: fault }],
      ];
      const answers = await Promise.all(
        sent.map(async ([args]) => (await send(...args, '--json', '--timeout', '20s')).json),
      );
      await end();

      const { events } = (await replay('--events')).json;
      const commands = events.filter(({ kind }) => kind === 'command');
      expect(commands).toHaveLength(sent.length);
      for (const [index, [, command]] of sent.entries())
        expect(commands).toContainEqual(expect.objectContaining({ command, tick: answers[index].tick }));
      const notes = {
        2: 'parameter',
        3: 'line-speed',
        4: 'line-stop',
        5: 'line-start',
        8: 'fault-injected',
        9: 'fault-cleared',
      };
      for (const [index, type] of Object.entries(notes))
        expect(events).toContainEqual(expect.objectContaining({ type, tick: answers[index].tick }));

      const at = async (tick) => (await replay('--at', `${2 * tick}ms`)).json;
      const level = (input) => (instant) => instant.state.world.rack.inputs.levels[input - 1];
      const variable = (number) => (instant) => instant.variables[`${name}${number}`] ?? 0;
      for (const [index, read, value] of [
        [0, variable(40), 7],
        [1, variable(41), 9],
        [6, level(7), 1],
        [7, level(8), 1],
      ] as const) {
        const { tick } = answers[index];
        expect((await Promise.all([at(tick - 1), at(tick)])).map(read)).toEqual([0, value]);
      }
      expect((await replay('--verify')).status).toBe(0);
    },
    120_000,
  );

  test('a refusal exits with 2, and a repeated id acts once', async () => {
    const { send, replay, end } = await goLive('cut-to-length', 'mqtt', '--allow-commands');
    const { client, heard } = await mqttClient(servers.mqtt.url, 'lineshaft/cut-to-length/answer');
    for (const [payload, retain] of [
      ['{"stop"', false],
      ['x'.repeat(100_000), false],
      ['{"stop": true}', true],
      ['', true],
    ] as const)
      await client.publishAsync('lineshaft/cut-to-length/command', payload, { qos: 1, retain });
    expect(await send('--set', 'sped=8')).toMatchObject({ status: 2, stderr: expect.stringMatching(/refused.*speed/) });
    expect(
      heard
        .slice(0, 3)
        .map(({ reason }) => /not JSON|4096 bytes|retained/.exec(reason)?.[0])
        .sort(),
    ).toEqual(['4096 bytes', 'not JSON', 'retained']);
    const first = await send('--set', 'speed=8', '--id', 'a');
    expect(first).toMatchObject({ status: 0, stdout: expect.stringMatching(/^took effect at tick \d+/) });
    expect((await send('--set', 'speed=8', '--id', 'a')).stdout).toContain(first.stdout.trim());
    await end();
    expect((await replay('--events', 'command')).json.events).toMatchObject([{ command: { set: { speed: 8 } } }]);
  }, 60_000);

  test.each(['mqtt', 'nats'])(
    'without --allow-commands nothing happens over %s',
    async (over) => {
      const { send, replay, end } = await goLive('web-sync', over);
      expect(await send('--stop', '--timeout', '1s')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('--allow-commands'),
      });
      await end();
      expect((await replay('--events', 'command,line-stop')).json.events).toEqual([]);
    },
    60_000,
  );
});

test.each([
  [['--stop'], 'say where the twin listens'],
  [['--mqtt', 'nowhere'], 'say what to send'],
  [['--mqtt', 'nowhere', '--stop', '--pulse', 'in2'], 'not stop and pulse together'],
  [['--mqtt', 'nowhere', 'speed=8'], 'not JSON'],
  [['--mqtt', 'nowhere', '--stop'], 'must start with mqtt://'],
])('send %j is refused without a connection', async (args, message) => {
  expect(await lineshaft(['send', 'saw', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
