import mqtt from 'mqtt';
import { onTestFinished } from 'vitest';
import type { RunInfo, Sink } from '../../src/twin/sink.js';
import type { Tick, TwinEvent } from '../../src/twin/tick.js';

export const START = 1_700_000_000_000;
export const ACCOUNT = { username: 'line', password: 's3cr3t/p@ss word' };

export function runInfo(name: string, paced = false): RunInfo {
  const twin = {
    name,
    description: 'A test line',
    unit: 'in',
    dialect: '6k',
    tickMilliseconds: 2,
    parameters: { speed: 6 },
    masters: [{ name: 'stock', port: 'enc1', countsPerUnit: 8000 }],
    axes: [1, 2].map((number) => ({ axis: `axis${number}`, name: `drive ${number}`, countsPerUnit: 8000 })),
    quality: null,
  };
  return { twin, run: 'run-1', startMilliseconds: START, paced };
}

/** Axis k is commanded to k × tick. Ticks 777, 1554 and so on each finish two parts, one good and one bad. */
export function tickAt(tick: number): Tick {
  const cuts = Math.floor(tick / 777);
  const cut = { tick, time: tick / 500, kind: 'part', type: 'cut', message: 'cut' } as const;
  const events: TwinEvent[] = [
    { ...cut, sequence: 2 * cuts - 1, good: true, value: 36, error: 0 },
    { ...cut, sequence: 2 * cuts, good: false, reason: 'short', value: 35.5, error: -0.5, axis: 2, line: 14 },
  ];
  return {
    tick,
    time: tick / 500,
    masters: [{ name: 'stock', position: 96 * tick, travel: tick / 4, speed: 6 }],
    axes: [1, 2].map((number) => ({
      axis: `axis${number}`,
      command: number * tick,
      actual: number * tick - 0.5,
      error: 0.5,
      velocity: 500 * number,
      ratio: 1,
      master: 96 * tick,
      cyclePosition: tick % 777,
      cycle: cuts,
      status: 3,
    })),
    inputs: 0,
    outputs: 1,
    line: 7,
    parts: 2 * cuts,
    rejects: cuts,
    faults: 0,
    events: tick % 777 === 0 ? events : [],
  };
}

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** As the unpaced clock does. */
export async function feed(sink: Sink, first: number, last: number): Promise<void> {
  for (let tick = first; tick <= last; tick++) {
    if ((tick - first) % 250 === 0) await sink.ready(tick + 249);
    sink.write(tickAt(tick));
  }
}

/** As the paced clock does: without asking. */
export function push(sink: Sink, first: number, last: number): void {
  for (const tick of range(first, last)) sink.write(tickAt(tick));
}

export function withAccount(url: string, password = ACCOUNT.password): string {
  return url.replace('://', `://${ACCOUNT.username}:${encodeURIComponent(password)}@`);
}

export function failureOf(attempt: Promise<unknown>): Promise<Error> {
  return attempt.then(
    () => Promise.reject(new Error('it did not fail')),
    (error) => error,
  );
}

/** Collects messages by the last level of their topic. */
export async function subscribe(url: string, options: mqtt.IClientOptions = {}, qos: 0 | 1 = 0) {
  const seen: Record<string, Record<string, unknown>[]> = { tick: [], event: [], status: [], description: [], gap: [] };
  const client = mqtt.connect(url, { reconnectPeriod: 50, ...options });
  onTestFinished(() => void client.end(true));
  client.on('error', () => {});
  client.on('message', (topic, payload) => seen[topic.split('/')[2]].push(JSON.parse(String(payload))));
  await client.subscribeAsync('lineshaft/+/+', { qos });
  return { client, seen, numbers: () => seen.tick.map(({ tick }) => tick) };
}

export const PATIENTLY = { timeout: 20_000 };
