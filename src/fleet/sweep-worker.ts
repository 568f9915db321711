/** Takes sweeps' points from the work queue and runs them in threads. */
import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Consumer } from '@nats-io/jetstream';
import type { AccessOptions } from '../publish/server-address.js';
import { DeliveryError } from '../twin/sink.js';
import { attempt, type Workplace } from './queue/attempt.js';
import { describeBuild, readBuild } from './queue/build.js';
import { JobCache, removeOrphans } from './queue/job-cache.js';
import { ParcelMissing } from './queue/parcel.js';
import { BEAT_MILLISECONDS, encode, ROLL_CALL } from './queue/protocol.js';
import { ThreadPool } from './queue/thread-pool.js';
import { WorkQueue } from './queue/work-queue.js';

export interface SweepWorkerOptions extends AccessOptions {
  name: string;
  /** How many points it runs at once. */
  threads: number;
  /** Hears what it does, from "ready" on. */
  onNotice?(message: string): void;
}

/** Short, since a worker that is stopping waits for its last pull. */
const PULL_MILLISECONDS = 1000;
const PAUSE_MILLISECONDS = 250;

/** The pull of a server that has gone is never answered. */
async function pull(consumer: Consumer): ReturnType<Consumer['next']> {
  const pulled = await consumer.fetch({ max_messages: 1, expires: PULL_MILLISECONDS });
  const overdue = setTimeout(() => pulled.stop(new Error('no answer')), 3 * PULL_MILLISECONDS);
  try {
    for await (const message of pulled) return message;
    return null;
  } finally {
    clearTimeout(overdue);
  }
}

async function takePoints(place: Workplace, first: Consumer | undefined): Promise<void> {
  const { queue, stopping } = place;
  for (let consumer = first; !stopping.aborted; ) {
    try {
      if (!consumer) await queue.prepare();
      consumer ??= await queue.consumer();
      const message = consumer && (await pull(consumer));
      if (message) await attempt(place, message);
      // A pull says nothing of a consumer that the server has lost.
      else if (!stopping.aborted) await consumer?.info();
    } catch {
      consumer = undefined;
      await sleep(PAUSE_MILLISECONDS);
    }
  }
}

/**
 * Serves until `signal`, or until its code is changed on disk, and then hands its points back. It needs the server at
 * the start, and outlasts any outage.
 */
export async function serveSweeps(url: string, options: SweepWorkerOptions, signal: AbortSignal): Promise<void> {
  const { name, threads, onNotice: notify = () => {} } = options;
  const queue = await WorkQueue.open(url, options);
  const { server, connection, build } = queue;
  const failed = new AbortController();
  const outdated = new AbortController();
  const stopping = AbortSignal.any([signal, failed.signal, outdated.signal]);
  setMaxListeners(0, stopping);
  const cache = new JobCache(queue, notify);
  const pool = new ThreadPool(2 * threads, () => {
    if (readBuild() === build) return;
    notify('takes no more points until it is started again, since Lineshaft has been changed on disk');
    outdated.abort();
    outdated.signal.throwIfAborted();
  });
  const run: Workplace['run'] = async (order, cancelled) => {
    const { job, dropped } = cache.get(order);
    try {
      return await pool.run(await job, order.point, dropped.signal, cancelled);
    } catch (error) {
      // Neither is the point's fault.
      throw dropped.signal.aborted || error instanceof DeliveryError ? new ParcelMissing() : error;
    }
  };
  const keepHouse = async (): Promise<void> => {
    while (await sleep(BEAT_MILLISECONDS, true, { signal: stopping }).catch(() => false)) {
      await cache.beat();
      await pool.tidy();
    }
  };

  try {
    removeOrphans();
    queue.onForbidden((error) => failed.abort(error));
    const consumer = await queue.consumer();
    const presence = encode({ id: randomUUID(), name, build, threads });
    connection.subscribe(ROLL_CALL, {
      callback: (error, message) => {
        if (error) failed.abort(new DeliveryError(`NATS server at ${server.origin}: ${error.message}.`));
        else if (!stopping.aborted) message.respond(presence);
      },
    });
    server.onOutage = (reason) => notify(`NATS server at ${server.origin}${reason ? `: ${reason}` : ' is back'}`);
    notify(`ready for sweeps on ${server.origin}, ${threads} at a time, with Lineshaft ${describeBuild(build)}`);
    const place = { queue, name, stopping, run, notify };
    await Promise.all([keepHouse(), ...Array.from({ length: threads }, () => takePoints(place, consumer))]);
    await Promise.race([connection.flush().catch(() => {}), sleep(BEAT_MILLISECONDS, undefined, { ref: false })]);
    failed.signal.throwIfAborted();
  } finally {
    await server.close();
    await cache.close();
    await pool.tidy();
  }
}
