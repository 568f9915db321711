/** What a user does to the fleet: add, list, move and remove twins. */
import { setTimeout as sleep } from 'node:timers/promises';
import { journalName } from '../../journal/jetstream/names.js';
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { newRunId } from '../../twin/run.js';
import { DeliveryError } from '../../twin/sink.js';
import { canTake, loadOf } from './placement.js';
import type { Order, TwinRecord, WorkerRecord } from './records.js';
import type { Entry, Registry, TwinEntry } from './registry.js';

export interface TwinRow {
  twin: string;
  worker: string | null;
  tick: number;
  /** `orphaned` once its lease has run out, until a worker takes it. */
  state: TwinRecord['state'] | 'moving' | 'orphaned';
  run: string;
  journal: string;
  reason?: string;
}

export interface Listing {
  twins: TwinRow[];
  workers: { name: string; twins: number; mostTwins: number }[];
}

const LOOK_MILLISECONDS = 100;
const MOVE_MILLISECONDS = 30_000;

function rowOf(registry: Registry, { name, run, state, tick, lease, move, failure }: TwinRecord): TwinRow {
  return {
    twin: name,
    worker: lease?.name ?? null,
    tick,
    state: move && lease ? 'moving' : state,
    run,
    journal: `${registry.origin}/${journalName(name, run)}`,
    reason: state === 'failed' && failure ? `on ${failure.worker}: ${failure.reason}` : undefined,
  };
}

function living(workers: readonly Entry<WorkerRecord>[], nowMilliseconds: number): WorkerRecord[] {
  return workers
    .filter(({ value, writtenMilliseconds }) => nowMilliseconds - writtenMilliseconds <= value.milliseconds)
    .map(({ value }) => value)
    .sort((a, b) => a.name.localeCompare(b.name));
}

function find(twins: readonly TwinEntry[], name: string): TwinEntry {
  const found = twins.find(({ value }) => value.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const names = twins.map(({ value }) => value.name);
  throw new InputError(`the fleet has no twin ${name}${suggest(name, names)}`);
}

/** All of them, or none if a name is taken. */
export async function addTwins(
  registry: Registry,
  orders: readonly { name: string; order: Order }[],
): Promise<TwinRow[]> {
  const taken = (name: string): InputError => new InputError(`the fleet has a twin called ${name}; remove it first`);
  for (const [index, { name }] of orders.entries()) {
    if (orders.slice(0, index).some((other) => other.name.toLowerCase() === name.toLowerCase()))
      throw new InputError(`two twins are called ${name}, so their topics would mix`);
    if (await registry.twin(name)) throw taken(name);
  }
  const rows: TwinRow[] = [];
  for (const { name, order } of orders) {
    const needsBroker = order.feed?.kind === 'mqtt';
    const record: TwinRecord = { name, run: newRunId(), needsBroker, state: 'waiting', tick: 0 };
    if (!(await registry.add(record, order))) throw taken(name);
    rows.push(rowOf(registry, record));
  }
  return rows;
}

export async function listFleet(registry: Registry): Promise<Listing> {
  const now = await registry.serverMilliseconds();
  const { twins, workers } = await registry.fleet();
  const records = twins.map(({ value }) => value);
  return {
    twins: twins.map(({ value, writtenMilliseconds }) => {
      const isOrphaned = value.lease && now - writtenMilliseconds > value.lease.milliseconds;
      return { ...rowOf(registry, value), ...(isOrphaned && { state: 'orphaned' as const }) };
    }),
    workers: living(workers, now).map((worker) => ({
      name: worker.name,
      twins: loadOf(worker, records),
      mostTwins: worker.mostTwins,
    })),
  };
}

/** Its worker ends the run in its next round. The journal stays. */
export async function removeTwin(registry: Registry, name: string): Promise<TwinRow> {
  const entry = find((await registry.fleet()).twins, name);
  await registry.remove(entry);
  return rowOf(registry, entry.value);
}

/** Gives the record as it was before. */
async function askToMove(registry: Registry, name: string, to: string | undefined): Promise<TwinRecord> {
  for (;;) {
    const now = await registry.serverMilliseconds();
    const fleet = await registry.fleet();
    const entry = find(fleet.twins, name);
    const twin = entry.value;
    if (twin.state === 'ended') throw new InputError(`${twin.name} has ended`);
    const workers = living(fleet.workers, now);
    const names = workers.map((worker) => worker.name);
    if (to !== undefined && !names.includes(to)) throw new InputError(`there is no worker ${to}${suggest(to, names)}`);
    if (to !== undefined && to === twin.lease?.name) throw new InputError(`${twin.name} is on ${to} already`);
    const twins = fleet.twins.map(({ value }) => value);
    if (!workers.some((worker) => (to ?? worker.name) === worker.name && canTake(worker, twin, twins))) {
      const needs = `room for ${twin.name}${twin.needsBroker ? ' and a broker for its feed' : ''}`;
      throw new InputError(to === undefined ? `no other worker has ${needs}` : `${to} does not have ${needs}`);
    }
    const state = twin.state === 'failed' ? 'waiting' : twin.state;
    if (await registry.change(entry, { move: { from: twin.lease?.name, to }, isPinned: true, state })) return twin;
  }
}

/** Resolves once the twin runs on its next worker. */
export async function moveTwin(registry: Registry, name: string, to: string | undefined): Promise<TwinRow> {
  const before = await askToMove(registry, name, to);
  for (const limit = performance.now() + MOVE_MILLISECONDS; ; await sleep(LOOK_MILLISECONDS)) {
    const twin = (await registry.twin(name))?.value;
    if (twin?.run !== before.run) throw new DeliveryError(`${before.name} was removed while it moved.`);
    const row = rowOf(registry, twin);
    if (row.state === 'failed') throw new DeliveryError(`${row.twin} failed ${row.reason}`);
    if (row.state === 'ended') return row;
    if (row.state === 'running') {
      if (to === undefined ? twin.lease?.id !== before.lease?.id : row.worker === to) return row;
      throw new DeliveryError(`${to ?? 'another worker'} did not take ${row.twin}, which runs on ${row.worker}.`);
    }
    if (performance.now() > limit) throw new DeliveryError(`${row.twin} is still ${row.state}; see "fleet list".`);
  }
}
