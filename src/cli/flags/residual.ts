/** The flags that say how the real machine's axes are compared with the twin's. */
import type { Command } from 'commander';
import { InputError } from '../../text/input-error.js';
import type { Definition } from '../../twin/definition.js';
import { DEFAULT_TOLERANCE_COUNTS } from '../../twin/residual.js';
import { ALIGNMENTS, type RealSettings } from '../../twin/schema/twin.js';
import { collect } from './values.js';

export interface ResidualFlags {
  tolerance?: string[];
  align?: string[];
}

export function addResidualFlags(command: Command): Command {
  return command
    .option(
      '--tolerance <[real1=]length>',
      `how far a real axis may be from the twin's, in the twin's unit (default: ${DEFAULT_TOLERANCE_COUNTS} counts)`,
      collect,
    )
    .option('--align <[real1=]how>', `how a real axis is lined up: ${ALIGNMENTS.join(', ')} (default: start)`, collect);
}

function portAndValue(text: string, flag: string): [port: string, value: string] {
  const at = text.indexOf('=');
  if (at < 0) return ['all', text.trim()];
  const port = text.slice(0, at).trim();
  if (!/^real[1-8]$/.test(port)) throw new InputError(`${flag} is for the ports real1 to real8, not ${port}`);
  return [port, text.slice(at + 1).trim()];
}

/** They go into the definition, so that a journal replays with them. */
export function withResidualFlags(definition: Definition, flags: ResidualFlags): Definition {
  const real: Record<string, RealSettings> = {};
  for (const text of flags.tolerance ?? []) {
    const [port, value] = portAndValue(text, '--tolerance');
    const tolerance = Number(value);
    if (!(tolerance > 0 && Number.isFinite(tolerance)))
      throw new InputError(`--tolerance needs a number above 0, not "${value}"`);
    real[port] = { ...real[port], tolerance };
  }
  for (const text of flags.align ?? []) {
    const [port, value] = portAndValue(text, '--align');
    const align = ALIGNMENTS.find((each) => each === value);
    if (!align) throw new InputError(`--align is one of ${ALIGNMENTS.join(', ')}, not "${value}"`);
    real[port] = { ...real[port], align };
  }
  return Object.keys(real).length > 0 ? { ...definition, real } : definition;
}
