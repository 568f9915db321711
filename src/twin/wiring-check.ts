/** Looks for wiring that would give a quiet, plausible and wrong run: a master that nothing drives, and the like. */
import { INPUT_PORTS, OUTPUT_PORTS, SIGNAL_PORTS, Signal } from '../motion/ports.js';
import type { Rack } from '../motion/rack.js';
import type { Notice } from '../text/input-error.js';
import type { Simulation } from './simulation.js';

const isFollowed = (rack: Rack, signal: number): boolean => rack.axes.some(({ master }) => master.signal === signal);

export function wiringWarnings({ definition, rig, program, rack, state, scenario, axes }: Simulation): Notice[] {
  const { uses } = program;
  const { file } = definition.program;
  const warnings: Notice[] = [];
  const warn = (message: string): number => warnings.push({ file, message });

  const mastered = rig.masters.map(({ signal }) => signal);
  // A program writes its own VARI variables, so those need nothing to drive them.
  for (const signal of uses.signals.filter((each) => each < Signal.vari)) {
    // An encoder port that nothing else drives carries the feedback of the axis with its number.
    const isFeedback = uses.axes.length > 1 && uses.axes.includes(signal - Signal.encoder);
    if (rack.drivenSignals.includes(signal) || (isFeedback && !isFollowed(rack, signal))) continue;
    warn(`the program follows ${SIGNAL_PORTS[signal]}, which nothing drives, so it stands still`);
  }
  for (const signal of rack.outsideSignals.filter((each) => each >= 0)) {
    if (uses.signals.includes(signal) || mastered.includes(signal) || signal >= Signal.vari) continue;
    const followed = uses.signals.flatMap((each) => SIGNAL_PORTS[each] ?? []);
    warn(
      `${SIGNAL_PORTS[signal]} is driven from outside, but nothing uses it${followed.length > 0 ? `; the program follows ${followed.join(', ')}` : ''}`,
    );
  }
  const compared = (state.comparisons ?? []).map(({ axis }) => axis);
  for (const axis of compared.filter((each) => !axes.includes(each)))
    warn(`real${axis + 1} is driven from outside, but the twin has no axis ${axis + 1} to compare it with`);
  for (const port of Object.keys(definition.real ?? {})) {
    if (compared.some((axis) => port === 'all' || port === `real${axis + 1}`)) continue;
    warn(`--tolerance and --align do nothing, since nothing drives ${port === 'all' ? 'any of real1 to real8' : port}`);
  }

  const commanded = (scenario?.events ?? []).flatMap(({ inputs = {}, pulse }) => [...Object.keys(inputs), pulse]);
  const idle = uses.inputs.filter(
    (input) =>
      !rig.inputs.includes(input) && !state.fedInputs.includes(input) && !commanded.includes(INPUT_PORTS[input]),
  );
  if (idle.length > 0)
    warn(`the program reads ${idle.map((input) => INPUT_PORTS[input]).join(', ')}, which nothing drives`);

  for (const output of rig.outputs.filter((each) => !uses.outputs.includes(each))) {
    warn(`the plant needs ${OUTPUT_PORTS[output]}, which the program never sets`);
  }
  return warnings;
}
