import { writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { describeFileFault } from '../../text/file-fault.js';
import { InputError } from '../../text/input-error.js';
import { loadTarget } from '../../twin/load/load-target.js';
import { describeTwin } from '../../twin/observe.js';
import { Simulation } from '../../twin/simulation.js';
import { refuseToOverwrite } from '../flags/output.js';
import { loadOptions, TARGET_HELP, type TargetFlags } from '../flags/target.js';
import { collect } from '../flags/values.js';
import { printAside } from '../terminal.js';

async function dashboard(target: string, flags: TargetFlags & { out?: string }): Promise<void> {
  const { definition } = loadTarget(target, loadOptions(flags));
  // Loaded on demand, since no other command needs the SDK.
  const { lineDashboard } = await import('../../dashboards/line-dashboard.js');
  const { dashboardText } = await import('../../dashboards/frame.js');
  const text = dashboardText(lineDashboard(describeTwin(new Simulation(definition))));
  if (flags.out === undefined) return void process.stdout.write(text);
  const sources = [definition.twin.file, definition.scenario?.file, definition.program.file];
  refuseToOverwrite(
    '--out',
    flags.out,
    sources.filter((file) => file !== undefined),
  );
  try {
    writeFileSync(flags.out, text);
  } catch (error) {
    throw new InputError(`cannot write ${flags.out}: ${describeFileFault(error)}`);
  }
  printAside(`wrote ${flags.out}`);
}

export function addDashboard(lineshaft: Command): void {
  lineshaft
    .command('dashboard')
    .description("print a twin's Grafana dashboard as JSON")
    .argument('<target>', TARGET_HELP)
    .option('--out <file>', 'write it to this file')
    .option('--set <name=value>', 'set a parameter of the twin, such as its tolerance', collect)
    .option('--dialect <name>', 'the language of a bare program')
    .action(dashboard);
}
