/** Publishes a feed's health beside the twin's other data. A report that cannot go is dropped: the next has the totals. */
import { TICK_MILLISECONDS, TICKS_PER_SECOND } from '../motion/time.js';
import { encodeSeries, pointEncoder } from '../publish/influx/line-protocol.js';
import type { AccessOptions } from '../publish/server-address.js';
import { closeAll, type Recorder } from '../twin/run.js';
import type { RunInfo } from '../twin/sink.js';
import type { FeedHealth } from './health.js';
import { openLink, readPlace } from './link.js';

export interface HealthServers extends AccessOptions {
  mqtt?: string;
  nats?: string;
  influx?: string;
}

interface Outlet {
  send(health: FeedHealth, tick: number, timestamp: number): Promise<unknown>;
  close(): Promise<void> | void;
}

const PATIENCE_MILLISECONDS = 1000;

async function topicOutlet(url: string, { twin, run }: RunInfo, access: AccessOptions): Promise<Outlet> {
  const link = await openLink(await readPlace(url, twin.name, 'feed'), access);
  return {
    send: (health, tick, timestamp) =>
      link.publish(JSON.stringify({ twin: twin.name, run, tick, timestamp, ...health })),
    close: () => link.close(),
  };
}

async function influxOutlet(url: string, { twin, run }: RunInfo, access: AccessOptions): Promise<Outlet> {
  const { InfluxConnection } = await import('../publish/influx/connection.js');
  const connection = new InfluxConnection(url, access);
  const series = encodeSeries('feed', { twin: twin.name, run });
  return {
    send({ offsets: _, ...health }, _tick, timestamp) {
      const fields = { ...health, stale: Number(health.stale) };
      return connection.write(pointEncoder(Object.keys(fields))(series, fields, timestamp), PATIENCE_MILLISECONDS);
    },
    close: () => connection.close(),
  };
}

/** A recorder that reports once a second, and at the end. */
export async function openHealthReports(
  feed: { health(): FeedHealth },
  info: RunInfo,
  { mqtt, nats, influx, ...access }: HealthServers,
): Promise<Recorder> {
  const outlets: Outlet[] = [];
  try {
    for (const url of [mqtt, nats]) if (url !== undefined) outlets.push(await topicOutlet(url, info, access));
    if (influx !== undefined) outlets.push(await influxOutlet(influx, info, access));
  } catch (error) {
    await closeAll(outlets);
    throw error;
  }
  let lastTick = 0;
  const report = (): Promise<unknown> => {
    const timestamp = info.startMilliseconds + lastTick * TICK_MILLISECONDS;
    return Promise.allSettled(outlets.map(async (outlet) => outlet.send(feed.health(), lastTick, timestamp)));
  };
  return {
    record({ tick }) {
      lastTick = tick;
      if (tick % TICKS_PER_SECOND === 0) void report();
    },
    async close() {
      const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS).unref());
      if (lastTick % TICKS_PER_SECOND !== 0) await Promise.race([report(), patience]);
      await closeAll(outlets);
    },
  };
}
