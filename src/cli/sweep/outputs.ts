/** Where a sweep's result goes. Each place is checked before the sweep runs, and left as it is until the end. */
import { closeSync, existsSync, openSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { SweepResult } from '../../analytics/sweep/sweep.js';
import { describeFileFault } from '../../text/file-fault.js';
import { InputError } from '../../text/input-error.js';
import { DeliveryError } from '../../twin/sink.js';
import { type OutputFlags, refuseToOverwrite } from '../flags/output.js';
import { sweepCsv } from './csv.js';

export interface SweepOutputFlags extends Pick<OutputFlags, 'influx' | 'ca' | 'cert' | 'key'> {
  csv?: string;
  report?: string;
}

export type SweepOutput = (result: SweepResult, id: string) => Promise<void>;

function probe(path: string): void {
  const existed = existsSync(path);
  // Opening and closing a pipe would end its reader.
  if (existed && statSync(path).isFIFO()) return;
  closeSync(openSync(path, 'a'));
  if (!existed) rmSync(realpathSync(path));
}

function fileOutput(
  flag: string,
  path: string,
  sources: string[],
  render: (result: SweepResult) => string,
): SweepOutput {
  const cannot = (error: unknown): string => `${flag} cannot write ${path}: ${describeFileFault(error)}`;
  refuseToOverwrite(flag, path, sources);
  try {
    probe(path);
  } catch (error) {
    throw new InputError(cannot(error));
  }
  return async (result) => {
    const text = render(result);
    try {
      writeFileSync(path, text);
    } catch (error) {
      throw new DeliveryError(cannot(error));
    }
  };
}

export async function openSweepOutputs(flags: SweepOutputFlags, inputs: readonly string[]): Promise<SweepOutput[]> {
  const { csv, report, influx, ca, cert, key } = flags;
  const sources = [...inputs, ca, cert, key].filter((file) => file !== undefined);
  if (csv !== undefined && report !== undefined && resolve(csv) === resolve(report))
    throw new InputError(`--csv and --report both name ${csv}`);
  const outputs: SweepOutput[] = [];
  if (csv !== undefined) outputs.push(fileOutput('--csv', csv, sources, sweepCsv));
  if (report !== undefined) {
    const { renderReport } = await import('../../analytics/report/report.js');
    outputs.push(fileOutput('--report', report, sources, renderReport));
  }
  if (influx !== undefined) {
    const { openInfluxOutput } = await import('./influx.js');
    outputs.push(await openInfluxOutput(influx, { ca, cert, key }));
  }
  return outputs;
}
