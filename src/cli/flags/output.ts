/** The flags that say where ticks go. The clients are loaded only when asked for, which keeps start-up short. */
import { statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { FigureOptions } from '../../publish/influx/sink.js';
import type { TlsFiles } from '../../publish/server-address.js';
import { openTicksFile } from '../../publish/ticks-file.js';
import { InputError } from '../../text/input-error.js';
import { closeAll, type Recorder } from '../../twin/run.js';
import type { RunInfo, Sink } from '../../twin/sink.js';
import { printProblem } from '../terminal.js';
import type { OpenTarget } from './target.js';
import { addTlsFlags } from './tls.js';

export interface OutputFlags extends TlsFiles {
  ticks?: string;
  mqtt?: string;
  qos?: '0' | '1';
  influx?: string;
  nats?: string;
  /** Hears that a server has gone or is back during a paced run. The default prints a warning. */
  onNotice?(message: string): void;
}

export interface Outputs {
  recorders: Recorder[];
  sinks: Sink[];
}

export function addOutputFlags(command: Command): Command {
  command
    .optionsGroup('Outputs:')
    .option('--ticks <file>', 'write every tick as CSV')
    .option('--mqtt <url>', 'publish every tick to mqtt://HOST:PORT')
    .addOption(new Option('--qos <level>', "MQTT's quality of service (default: 1)").choices(['0', '1']))
    .option('--influx <url>', 'store every tick in http://HOST:PORT/DATABASE')
    .option('--nats <url>', 'keep the journal in nats://HOST:PORT, and publish every tick there');
  return addTlsFlags(command).optionsGroup('Options:');
}

export function refuseToOverwrite(flag: string, path: string, sources: readonly string[]): void {
  const identity = (file: string): string | undefined => {
    try {
      const { dev, ino } = statSync(file, { bigint: true });
      return `${dev}:${ino}`;
    } catch {
      return undefined;
    }
  };
  const own = identity(path);
  if (own && sources.some((source) => identity(source) === own))
    throw new InputError(`${flag} would overwrite ${path}, which this run reads`);
}

export async function openOutputs(
  { simulation, sources }: Pick<OpenTarget, 'simulation' | 'sources'>,
  info: RunInfo,
  flags: OutputFlags,
  figures: FigureOptions = {},
): Promise<Outputs> {
  const { ticks, mqtt, influx, nats, qos, ca, cert, key } = flags;
  const { onNotice = (message: string): void => printProblem('warning', message) } = flags;
  const outputs: Outputs = { recorders: [], sinks: [] };
  try {
    if (ticks !== undefined) refuseToOverwrite('--ticks', ticks, sources);
    if (influx !== undefined) {
      const { openInfluxSink } = await import('../../publish/influx/sink.js');
      outputs.sinks.push(await openInfluxSink(influx, info, { ca, cert, key, onNotice, ...figures }));
    }
    if (mqtt !== undefined) {
      const { openMqttSink } = await import('../../publish/mqtt/sink.js');
      outputs.sinks.push(await openMqttSink(mqtt, info, { ca, cert, key, onNotice, qos: qos === '0' ? 0 : 1 }));
    }
    if (nats !== undefined) {
      const { openNatsSink } = await import('../../publish/nats/sink.js');
      outputs.sinks.push(await openNatsSink(nats, info, { ca, cert, key, onNotice }));
    }
    // Last, so that a server that is away does not cost the user an earlier file of that name.
    if (ticks !== undefined) outputs.recorders.push(openTicksFile(ticks, simulation));
    return outputs;
  } catch (error) {
    await closeAll([...outputs.recorders, ...outputs.sinks]).catch(() => {});
    throw error;
  }
}
