import { TICK_MILLISECONDS } from '../../motion/time.js';
import type { RunInfo, Sink } from '../../twin/sink.js';
import type { PatienceOptions } from '../backlog.js';
import { gapOf, joinGaps } from '../gap.js';
import type { AccessOptions } from '../server-address.js';
import { natsSubject } from './connection.js';
import { type NatsMessage, NatsWriter } from './writer.js';

export interface NatsSinkOptions extends AccessOptions, PatienceOptions {
  /** Asked on closing. If another process has the run by then, nothing says that it has ended. */
  isSuperseded?(): boolean;
}

/** Publishes every tick and event of a run under `lineshaft.<twin>.` at `nats://HOST:PORT`, as MQTT has them. */
export async function openNatsSink(url: string, info: RunInfo, options: NatsSinkOptions = {}): Promise<Sink> {
  const { twin, run, startMilliseconds, paced } = info;
  const prefix = natsSubject(twin.name, '');
  const message = (leaf: string, content: object, timestamp?: number): NatsMessage => ({
    subject: prefix + leaf,
    payload: JSON.stringify({ ...content, run, timestamp }),
  });
  const status = (content: object, missedTicks: number): NatsMessage =>
    message('status', { ...content, missedTicks: missedTicks || undefined });
  const writer = await NatsWriter.open(url, {
    ...options,
    paced,
    greeting: (missedTicks) => [
      message('description', { ...twin, startMilliseconds, paced }),
      status({ state: 'running' }, missedTicks),
    ],
    reportGap: (gap) => message('gap', gap),
  });

  let ticks = 0;
  let closed: Promise<void> | undefined;
  const farewell = (): NatsMessage => status({ state: 'ended', ticks }, writer.missedTicks);
  return {
    write({ events, ...state }) {
      const timestamp = info.startMilliseconds + TICK_MILLISECONDS * state.tick;
      // Events go first, so that a tick that counts as delivered has its events there too.
      const messages = [
        ...events.map((event) => message('event', event, timestamp)),
        message('tick', state, timestamp),
      ];
      writer.write(
        messages,
        events.reduce((gap, { sequence }) => joinGaps(gap, gapOf(state.tick, sequence)), gapOf(state.tick)),
      );
      ticks++;
    },
    ready: () => writer.ready(),
    close: () => (closed ??= writer.close(options.isSuperseded?.() ? undefined : farewell)),
  };
}
