/** Starts or resumes a twin of the fleet, and joins it to this worker's own servers. */
import { LiveTwin } from '../../host/live-twin.js';
import { differenceFrom } from '../../host/same-run.js';
import { projectToInflux, takeCommands } from '../../host/servers.js';
import { FileStore } from '../../journal/files/file-store.js';
import { openMirroredStore } from '../../journal/jetstream/mirrored-store.js';
import { journalName } from '../../journal/jetstream/names.js';
import { TICKS_PER_SECOND } from '../../motion/time.js';
import { openNatsSink } from '../../publish/nats/sink.js';
import type { TlsFiles } from '../../publish/server-address.js';
import { openHealthReports } from '../../shadow/health-reports.js';
import { readPlace } from '../../shadow/link.js';
import { ShadowFeed } from '../../shadow/shadow-feed.js';
import { InputError } from '../../text/input-error.js';
import { closeAll } from '../../twin/run.js';
import { Simulation } from '../../twin/simulation.js';
import { ConfirmedSinks } from './confirmed-sinks.js';
import type { FeedOrder, Order, TwinRecord } from './records.js';

/** Where a worker sends its twins' ticks. */
export interface Outlets extends TlsFiles {
  influx?: string;
  mqtt?: string;
  qos?: 0 | 1;
  allowCommands?: boolean;
}

export interface Site extends Outlets {
  nats: string;
  /** Empty: what an earlier stay left may not be the history that NATS holds. */
  folder: string;
  stop: AbortSignal;
  lost: AbortSignal;
  onNotice(message: string): void;
}

async function openFeed({ kind, topic, ...settings }: FeedOrder, twin: string, site: Site): Promise<ShadowFeed> {
  const { ca, cert, key, onNotice, stop: signal, [kind]: server } = site;
  if (server === undefined) throw new InputError('its feed is on MQTT, and this worker has no --mqtt');
  const own = await readPlace(server, twin);
  return ShadowFeed.open({ ...own, topic: topic ?? own.topic }, { ...settings, ca, cert, key, onNotice, signal });
}

async function openJournal({ name, run, tick }: TwinRecord, order: Order, site: Site): Promise<LiveTwin> {
  const { ca, cert, key, onNotice } = site;
  const { definition, through, retention } = order;
  const options = { ca, cert, key, onNotice, twin: name, authority: 'remote', fill: 'latest' } as const;
  const store = await openMirroredStore(new FileStore(site.folder), site.nats, journalName(name, run), options);
  let feed: ShadowFeed | undefined;
  try {
    feed = order.feed && (await openFeed(order.feed, name, site));
    site.stop.throwIfAborted();
    if (await store.isEmpty()) {
      if (tick > 0) throw new InputError('its journal is gone from NATS; remove the twin and add it again');
      const simulation = new Simulation(definition, { feed: feed?.start });
      return await LiveTwin.start(store, simulation, { run, feed, through, retention });
    }
    return await LiveTwin.resume(store, {
      through,
      retention,
      accept: (header, simulation) => {
        const difference = differenceFrom(header, definition, feed);
        if (difference) throw new InputError(`its journal cannot be carried on: ${difference}`);
        feed?.resumeFrom(simulation);
        return feed;
      },
    });
  } catch (error) {
    await closeAll([feed, store]).catch(() => {});
    throw error;
  }
}

async function connect(twin: LiveTwin, site: Site): Promise<void> {
  const { info, feed, writer } = twin;
  const { influx, mqtt, nats, qos, ca, cert, key, onNotice, lost } = site;
  const access = { ca, cert, key, onNotice };
  if (influx !== undefined) await projectToInflux(twin, influx, access);
  const sinks = new ConfirmedSinks(writer, lost, onNotice);
  twin.addSink(sinks);
  const isSuperseded = (): boolean => lost.aborted || sinks.isBehind;
  if (mqtt !== undefined) {
    const { openMqttSink } = await import('../../publish/mqtt/sink.js');
    sinks.add(await openMqttSink(mqtt, info, { ...access, qos, isSuperseded }));
  }
  sinks.add(await openNatsSink(nats, info, { ...access, isSuperseded }));
  if (site.allowCommands) await takeCommands(twin, { ...access, mqtt, nats });
  if (!(feed instanceof ShadowFeed)) return;
  const health = await openHealthReports(feed, info, { mqtt, nats, influx, ca, cert, key });
  twin.addRecorder({
    record(simulation) {
      // Far ahead of its journal, the twin may be another worker's by now.
      if (simulation.tick - writer.storedTick < TICKS_PER_SECOND / 2) health.record(simulation);
    },
    close: () => health.close?.(),
  });
}

export async function openTwin(record: TwinRecord, order: Order, site: Site): Promise<LiveTwin> {
  const twin = await openJournal(record, order, site);
  try {
    await connect(twin, site);
    return twin;
  } catch (error) {
    await twin.abandon();
    throw error;
  }
}
