import mqtt from 'mqtt';
import { onTestFinished } from 'vitest';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { Simulation } from '../../src/twin/simulation.js';

export const newSimulation = (twin = 'cut-to-length') => new Simulation(loadTarget(twin, {}).definition);

/** A plain client, which keeps what it hears on `filter`. */
export async function mqttClient(url: string, filter: string, protocolVersion: 4 | 5 = 5) {
  const client = await mqtt.connectAsync(url, { protocolVersion, reconnectPeriod: 0 });
  onTestFinished(() => client.endAsync(true));
  const heard: any[] = [];
  client.on('error', () => {});
  client.on('message', (topic, payload, { properties }) =>
    heard.push({ topic, properties, ...JSON.parse(`${payload}`) }),
  );
  await client.subscribeAsync(filter, { qos: 1 });
  return { client, heard };
}
