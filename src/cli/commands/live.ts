import { join } from 'node:path';
import type { Command } from 'commander';
import { openInFolder, openOnShelf } from '../../host/in-folder.js';
import { SHELF_FOLDER } from '../../host/journal-shelf.js';
import { type LiveOptions, type LiveTwin, runTogether } from '../../host/live-twin.js';
import { mirrorToNats, projectToInflux, takeCommands } from '../../host/servers.js';
import type { MirroredStore } from '../../journal/jetstream/mirrored-store.js';
import { secondsAt } from '../../motion/time.js';
import type { EmbeddedBroker } from '../../publish/mqtt/embedded-broker.js';
import { openHealthReports } from '../../shadow/health-reports.js';
import { ShadowFeed } from '../../shadow/shadow-feed.js';
import { InputError } from '../../text/input-error.js';
import type { Target } from '../../twin/load/load-target.js';
import { defaultTicks } from '../../twin/pipeline.js';
import { closeAll } from '../../twin/run.js';
import { describeHealth } from '../display/feed-health.js';
import { decimal } from '../display/format.js';
import { LiveDisplay } from '../display/live-display.js';
import { addFeedFlags, type FeedFlags, openShadow } from '../flags/feed.js';
import { addJournalFlags, type JournalFlags, parseRetention } from '../flags/journal.js';
import { addListenFlags, type ListenFlags, startBroker, startView } from '../flags/listen.js';
import { addOutputFlags, type OutputFlags, openOutputs } from '../flags/output.js';
import { addTargetFlags, type OpenTarget, openTarget, TARGET_HELP, type TargetFlags } from '../flags/target.js';
import { parseTicks } from '../flags/values.js';
import { type FinishedRun, reportRuns } from '../run/report.js';
import { interruption, printAside, warn } from '../terminal.js';

interface LiveFlags extends TargetFlags, OutputFlags, JournalFlags, FeedFlags, ListenFlags {
  for?: string;
}

/** The flags, with somewhere for the news of servers that go and come back. */
type Settings = LiveFlags & { onNotice(message: string): void };
type Opener = (name: string) => Promise<OpenTarget>;

async function openTargets(names: readonly string[], flags: LiveFlags, open: Opener): Promise<OpenTarget[]> {
  if (names.length > 1 && flags.ticks !== undefined) throw new InputError('--ticks takes one twin at a time');
  const targets: OpenTarget[] = [];
  for (const name of names) {
    const target = await open(name);
    const twin = target.simulation.rig.twin.name;
    if (targets.some(({ simulation }) => simulation.rig.twin.name.toLowerCase() === twin.toLowerCase()))
      throw new InputError(`two twins are called ${twin}, so their topics would mix`);
    warn(target.warnings);
    targets.push(target);
  }
  return targets;
}

async function connect(twin: LiveTwin, { sources }: OpenTarget, flags: Settings): Promise<void> {
  const { simulation, info } = twin;
  const { influx, mqtt, nats, ca, cert, key, onNotice } = flags;
  if (flags.allowCommands && (mqtt ?? nats) !== undefined)
    await takeCommands(twin, { mqtt, nats, ca, cert, key, onNotice });
  if (influx !== undefined) await projectToInflux(twin, influx, { ca, cert, key, onNotice });
  if (twin.feed instanceof ShadowFeed)
    twin.addRecorder(await openHealthReports(twin.feed, info, { mqtt, nats, influx, ca, cert, key }));
  const { recorders, sinks } = await openOutputs({ simulation, sources }, info, { ...flags, influx: undefined });
  for (const recorder of recorders) twin.addRecorder(recorder);
  for (const sink of sinks) twin.addSink(sink);
}

/** All of them, or none: a failure leaves each journal as it was. */
async function openTwins(
  names: readonly string[],
  targets: readonly OpenTarget[],
  limits: LiveOptions,
  flags: Settings,
  open: Opener,
): Promise<LiveTwin[]> {
  const twins: LiveTwin[] = [];
  const { journal, nats, ca, cert, key, onNotice } = flags;
  const options = {
    ...limits,
    mirror: nats === undefined ? undefined : mirrorToNats(nats, { ca, cert, key, onNotice }),
  };
  try {
    for (const [index, target] of targets.entries()) {
      const subfolder = targets.length > 1 ? target.simulation.rig.twin.name : '';
      const twin = await (journal === undefined
        ? openOnShelf(SHELF_FOLDER, target, () => open(names[index]), options)
        : openInFolder(join(journal, subfolder), target, options));
      twins.push(twin);
      warn(twin.notices);
    }
    for (const [index, twin] of twins.entries()) await connect(twin, targets[index], flags);
    return twins;
  } catch (error) {
    await Promise.all(twins.map((twin) => twin.abandon()));
    throw error;
  }
}

function natsPlace({ store }: LiveTwin): string | undefined {
  return (store as Partial<MirroredStore>).remoteLabel;
}

function announce(twin: LiveTwin, broker: EmbeddedBroker | undefined): void {
  const { name, info, store, resumedAt } = twin;
  const resuming = resumedAt === undefined ? '' : `: resuming run ${info.run} at ${secondsAt(resumedAt)} s`;
  printAside(`${name} keeps its journal in ${store.label}${resuming}`);
  if (natsPlace(twin)) printAside(`${name} copies it to ${natsPlace(twin)}`);
  printAside(`${name} is running${broker ? `: every tick is on lineshaft/${name}/tick at ${broker.url}` : ''}`);
}

function finished(twin: LiveTwin): FinishedRun {
  const { simulation, feed, info, lateness, store, through, resumedAt } = twin;
  const report = lateness.report();
  const health = feed instanceof ShadowFeed ? feed.health() : undefined;
  const late = `mean ${decimal(report.meanMilliseconds, 2)}, 99th percentile ${decimal(report.p99Milliseconds, 2)}, worst ${decimal(report.worstMilliseconds, 2)} ms`;
  return {
    simulation,
    analytics: twin.analytics,
    complete: simulation.tick === (through ?? defaultTicks(simulation, feed)),
    extra: {
      run: info.run,
      journal: store.label,
      natsJournal: natsPlace(twin),
      resumedAt,
      lateness: report,
      feed: health,
    },
    rows: [
      ['Run', resumedAt === undefined ? info.run : `${info.run}, resumed at ${secondsAt(resumedAt)} s`],
      ['Journal', [store.label, natsPlace(twin) ?? []].flat().join(' and ')],
      ['Lateness', late],
      ...(health ? [['Feed', describeHealth(health)]] : []),
    ],
  };
}

async function live(names: string[], flags: LiveFlags): Promise<void> {
  const through = flags.for === undefined ? undefined : parseTicks(flags.for, '--for');
  const retention = flags.keep && parseRetention(flags.keep);
  if (flags.journal === '') throw new InputError('--journal needs a folder');
  if (flags.allowCommands && (flags.mqtt ?? flags.broker ?? flags.nats ?? flags.web) === undefined)
    throw new InputError('--allow-commands needs a way for them to come: add --mqtt, --broker or --nats, or --web');
  if (flags.delay !== undefined && flags.feed === undefined) throw new InputError('--delay needs --feed');
  const shadows: ShadowFeed[] = [];
  const view = await startView(flags);
  let broker: EmbeddedBroker | undefined;
  try {
    broker = flags.mqtt === undefined ? await startBroker(flags) : undefined;
    // Until something has to be flushed or is being waited for, Ctrl-C just ends the process.
    let signal: AbortSignal | undefined;
    let show = printAside;
    const settings = {
      ...flags,
      mqtt: flags.mqtt ?? broker?.privateUrl,
      onNotice: (text: string) => show(`warning: ${text}`),
    };
    const openFeed = async (target: Target): Promise<ShadowFeed> => {
      signal ??= interruption();
      const shadow = await openShadow(target, settings, signal);
      shadows.push(shadow);
      return shadow;
    };
    const open: Opener = (name) => openTarget(name, flags, flags.feed === undefined ? undefined : openFeed);
    const targets = await openTargets(names, flags, open);
    signal ??= interruption();
    const twins = await openTwins(names, targets, { through, retention }, settings, open);
    view?.show(twins);
    const footer = view ? ['', `Open the live view at ${view.url}`] : [];
    const display = new LiveDisplay(() => twins.map(({ simulation }) => simulation), footer);
    show = (line) => display.tell(line);
    for (const twin of twins) {
      twin.addRecorder(display);
      announce(twin, broker);
    }
    if (through === undefined) printAside('Ctrl-C stops it.');
    for (const line of footer) printAside(line);
    await runTogether(twins, signal).finally(() => display.stop());
    reportRuns(twins.map(finished), flags.json);
  } finally {
    // One whose twin never opened is still listening, and would keep the process alive.
    await closeAll(shadows);
    await closeAll([view, broker]);
  }
}

export function addLive(lineshaft: Command): void {
  const command = lineshaft
    .command('live')
    .description('run in step with the wall clock')
    .argument('<targets...>', TARGET_HELP)
    .option('--for <time>', 'stop when the run is this long, such as 90s (default: until Ctrl-C)');
  addListenFlags(command);
  const journalHelp = `keep the journal in this folder, and resume one that is there (default: under ${SHELF_FOLDER})`;
  addJournalFlags(addOutputFlags(addFeedFlags(addTargetFlags(command))), journalHelp).action(live);
}
