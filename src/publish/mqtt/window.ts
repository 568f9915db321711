/** Keeps to a broker's Receive Maximum and Maximum QoS. MQTT.js ignores the first, and fails a message over the second. */
import type { IClientPublishOptions, IConnackPacket, MqttClient } from 'mqtt';

const MOST_UNCONFIRMED = 1000;

/** The messages of one connection that its broker has yet to confirm. */
export class MqttWindow {
  /** Resolves once the latest message is confirmed or has failed. */
  latest: Promise<boolean> = Promise.resolve(true);
  private readonly size: number;
  private readonly qos: 0 | 1;
  private readonly waiting: (() => void)[] = [];
  private inFlight = 0;

  constructor(
    private readonly client: MqttClient,
    { properties }: IConnackPacket,
  ) {
    this.size = properties?.receiveMaximum || MOST_UNCONFIRMED;
    this.qos = properties?.maximumQoS === 0 ? 0 : 1;
  }

  async publish(topic: string, payload: string, properties: IClientPublishOptions['properties']): Promise<boolean> {
    if (!this.client.connected || this.inFlight + this.waiting.length >= MOST_UNCONFIRMED) return false;
    this.latest = new Promise((resolve) => {
      const send = (): void => {
        this.inFlight++;
        this.client.publish(topic, payload, { qos: this.qos, properties }, (error) => {
          this.inFlight--;
          resolve(!error);
          this.waiting.shift()?.();
        });
      };
      if (this.inFlight < this.size) send();
      else this.waiting.push(send);
    });
    return this.latest;
  }
}
