import { TICK_MILLISECONDS } from '../../motion/time.js';
import { InputError } from '../../text/input-error.js';
import type { RunInfo, Sink } from '../../twin/sink.js';
import type { PatienceOptions } from '../backlog.js';
import { gapOf } from '../gap.js';
import type { AccessOptions } from '../server-address.js';
import type { MqttMessage } from './connection.js';
import { TickEncoder } from './tick-encoder.js';
import { MqttWriter } from './writer.js';

export interface MqttSinkOptions extends AccessOptions, PatienceOptions {
  /** For ticks and events. At 1, the default, the broker confirms each. At 0, a lost connection ends an unpaced run. */
  qos?: 0 | 1;
  /** Asked on closing. If another process has the run by then, nothing says that it has ended. */
  isSuperseded?(): boolean;
}

/** A twin's name stays one level of the topic, and is never a wildcard. */
export function mqttTopic(twin: string, leaf: string): string {
  return `lineshaft/${twin.replace(/[/+#%\p{Cc}]/gu, encodeURIComponent)}/${leaf}`;
}

/** Publishes every tick and event of a run under `lineshaft/<twin>/` at `mqtt://HOST:PORT`. */
export async function openMqttSink(url: string, info: RunInfo, options: MqttSinkOptions = {}): Promise<Sink> {
  const { twin, run, startMilliseconds, paced } = info;
  const { qos = 1 } = options;
  if (qos !== 0 && qos !== 1) throw new InputError(`the MQTT QoS must be 0 or 1, not ${qos}`);
  const retained = (leaf: string, content: object): MqttMessage => ({
    topic: mqttTopic(twin.name, leaf),
    payload: JSON.stringify({ ...content, run }),
    qos: 1,
    retain: true,
  });
  const writer = await MqttWriter.open(url, {
    ...options,
    paced,
    qos,
    greeting: [
      retained('description', { ...twin, startMilliseconds, paced }),
      retained('status', { state: 'running' }),
    ],
    will: retained('status', { state: 'lost' }),
    // Retained, since subscribers may come back to a restarted broker later than the twin does.
    reportGap: (gap) => retained('gap', gap),
  });

  const tickTopic = mqttTopic(twin.name, 'tick');
  const eventTopic = mqttTopic(twin.name, 'event');
  const encoder = new TickEncoder(run);
  let ticks = 0;
  let closed: Promise<void> | undefined;
  const farewell = (): MqttMessage =>
    retained('status', { state: 'ended', ticks, missedTicks: writer.missedTicks || undefined });
  return {
    write(tick) {
      const timestamp = startMilliseconds + TICK_MILLISECONDS * tick.tick;
      // Events go first, so that a tick that counts as delivered has its events there too.
      for (const event of tick.events) {
        const payload = JSON.stringify({ ...event, run, timestamp });
        writer.write({ topic: eventTopic, payload, qos, retain: false }, gapOf(tick.tick, event.sequence));
      }
      const payload = encoder.encode(tick, timestamp);
      writer.write({ topic: tickTopic, payload, qos, retain: false }, gapOf(tick.tick));
      ticks++;
    },
    ready: () => writer.ready(),
    close: () => (closed ??= writer.close(options.isSuperseded?.() ? undefined : farewell)),
  };
}
