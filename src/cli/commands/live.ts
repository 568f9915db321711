import type { Command } from 'commander';
import type { EmbeddedBroker } from '../../publish/embedded-broker.js';
import { LatenessMeter } from '../../streams/lateness-meter.js';
import { InputError } from '../../text/input-error.js';
import { defaultTicks } from '../../twin/pipeline.js';
import { closeAll, newRunInfo, runSimulation } from '../../twin/run.js';
import type { RunInfo } from '../../twin/sink.js';
import { decimal } from '../display/format.js';
import { LiveDisplay } from '../display/live-display.js';
import { parseTicks, parseWhole } from '../flags.js';
import { addOutputFlags, type OutputFlags, type Outputs, openOutputs } from '../output-flags.js';
import { type FinishedRun, reportRuns } from '../report.js';
import { addTargetFlags, type OpenTarget, openTarget, TARGET_HELP, type TargetFlags } from '../target-flags.js';
import { interruption, printAside, warn } from '../terminal.js';

interface LiveFlags extends TargetFlags, OutputFlags {
  for?: string;
  broker?: string | true;
}

interface LiveTwin extends OpenTarget, Outputs {
  info: RunInfo;
  lateness: LatenessMeter;
}

const MQTT_PORT = 1883;

/** With no port named, it takes the usual one, or any other if that is in use. */
async function startBroker(port: string | true): Promise<EmbeddedBroker> {
  const { startEmbeddedBroker } = await import('../../publish/embedded-broker.js');
  if (port !== true) return startEmbeddedBroker({ port: parseWhole(port, '--broker', 0, 65535) });
  return startEmbeddedBroker({ port: MQTT_PORT }).catch((error: Error) => {
    if ((error.cause as NodeJS.ErrnoException | undefined)?.code !== 'EADDRINUSE') throw error;
    return startEmbeddedBroker({ port: 0 });
  });
}

async function openTargets(names: readonly string[], flags: LiveFlags): Promise<OpenTarget[]> {
  if (names.length > 1 && flags.ticks !== undefined) throw new InputError('--ticks takes one twin at a time');
  const targets: OpenTarget[] = [];
  for (const name of names) {
    const target = await openTarget(name, flags);
    const twin = target.simulation.rig.twin.name;
    if (targets.some(({ simulation }) => simulation.rig.twin.name === twin))
      throw new InputError(`two twins are called ${twin}, so their topics would mix`);
    warn(target.warnings);
    targets.push(target);
  }
  return targets;
}

async function connect(targets: readonly OpenTarget[], flags: OutputFlags): Promise<LiveTwin[]> {
  const twins: LiveTwin[] = [];
  try {
    for (const target of targets) {
      const info = newRunInfo(target.simulation);
      twins.push({ ...target, ...(await openOutputs(target, info, flags)), info, lateness: new LatenessMeter() });
    }
    return twins;
  } catch (error) {
    await closeAll(twins.flatMap(({ recorders, sinks }) => [...recorders, ...sinks])).catch(() => {});
    throw error;
  }
}

/** One twin's failure stops them all, each with its data delivered. */
async function runTogether(twins: readonly LiveTwin[], through: number | undefined): Promise<void> {
  const display = new LiveDisplay(() => twins.map(({ simulation }) => simulation));
  const failure = new AbortController();
  const signal = AbortSignal.any([interruption(), failure.signal]);
  await Promise.all(
    twins.map(({ simulation, feed, recorders, sinks, lateness }) =>
      runSimulation(simulation, {
        through,
        pace: 1,
        lateness,
        feed,
        sinks,
        signal,
        recorders: [...recorders, display],
      }).catch((error) => failure.abort(error)),
    ),
  );
  display.stop();
  failure.signal.throwIfAborted();
}

function finished({ simulation, feed, info, lateness }: LiveTwin, through: number | undefined): FinishedRun {
  const report = lateness.report();
  const late = `mean ${decimal(report.meanMilliseconds, 2)}, 99th percentile ${decimal(report.p99Milliseconds, 2)}, worst ${decimal(report.worstMilliseconds, 2)} ms`;
  return {
    simulation,
    complete: simulation.tick === (through ?? defaultTicks(simulation, feed)),
    extra: { run: info.run, lateness: report },
    rows: [
      ['Run', info.run],
      ['Lateness', late],
    ],
  };
}

async function live(names: string[], flags: LiveFlags): Promise<void> {
  const through = flags.for === undefined ? undefined : parseTicks(flags.for, '--for');
  const targets = await openTargets(names, flags);
  const broker = flags.broker !== undefined && flags.mqtt === undefined ? await startBroker(flags.broker) : undefined;
  try {
    const twins = await connect(targets, { ...flags, mqtt: flags.mqtt ?? broker?.url });
    for (const { info } of twins) {
      printAside(
        `${info.twin.name} is running${broker ? `: every tick is on lineshaft/${info.twin.name}/tick at ${broker.url}` : ''}`,
      );
    }
    if (through === undefined) printAside('Ctrl-C stops it.');
    await runTogether(twins, through);
    reportRuns(
      twins.map((twin) => finished(twin, through)),
      flags.json,
    );
  } finally {
    await broker?.close();
  }
}

export function addLive(lineshaft: Command): void {
  const command = lineshaft
    .command('live')
    .description('run in step with the wall clock')
    .argument('<targets...>', TARGET_HELP)
    .option('--for <time>', 'stop after this long, such as 90s (default: until Ctrl-C)')
    .option(
      '--broker [port]',
      `without --mqtt, publish to a broker of its own on loopback (default port: ${MQTT_PORT})`,
    );
  addOutputFlags(addTargetFlags(command)).action(live);
}
