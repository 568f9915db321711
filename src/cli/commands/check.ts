import type { Command } from 'commander';
import { INPUT_PORTS, OUTPUT_PORTS, SIGNAL_PORTS } from '../../motion/ports.js';
import { locate } from '../../text/input-error.js';
import { table } from '../display/format.js';
import { addTargetFlags, openTarget, TARGET_HELP, type TargetFlags } from '../flags/target.js';
import { print, printJson, warn } from '../terminal.js';

async function check(name: string, flags: TargetFlags): Promise<void> {
  const { simulation, feed, warnings } = await openTarget(name, flags);
  await feed?.close();
  const { program, definition, rig } = simulation;
  const uses = {
    axes: program.uses.axes.map((index) => `axis${index + 1}`),
    masters: program.uses.signals.flatMap((signal) => SIGNAL_PORTS[signal] ?? []),
    inputs: program.uses.inputs.map((input) => INPUT_PORTS[input]),
    outputs: program.uses.outputs.map((output) => OUTPUT_PORTS[output]),
  };
  warn(warnings);
  if (flags.json) {
    printJson({ twin: rig.twin.name, dialect: definition.program.dialect, uses, accepted: program.notices, warnings });
    return;
  }
  const used = Object.entries(uses).filter(([, names]) => names.length > 0);
  print(
    `${rig.twin.name}: no faults found`,
    ...table([
      ['program', `${definition.program.file} (${definition.program.dialect})`],
      ...used.map(([kind, names]) => [kind, names.join(', ')]),
    ]),
    ...(program.notices.length > 0
      ? ['', 'Notes on the program', ...program.notices.map((notice) => `  ${locate(notice)}`)]
      : []),
  );
}

export function addCheck(lineshaft: Command): void {
  addTargetFlags(
    lineshaft.command('check').description('find faults without running').argument('<target>', TARGET_HELP),
  ).action(check);
}
