/** Outputs, and inputs as triggers. */
import { setOutput } from '../../../motion/rack.js';
import { InputError } from '../../../text/input-error.js';
import { bitNumbered, parseBits, patternOf } from '../bit-expressions.js';
import { type Commands, modelled, type Statement } from '../command.js';
import type { Compiler } from '../compiler.js';
import { ExecutionError, MESSAGES } from '../errors.js';
import { type AxisAction, bitsOf, byAxis, emitForAxes, onlyReports } from '../fields.js';
import { Scanner } from '../scanner.js';

/** Trigger letters as input indexes. */
const TRIGGERS: Readonly<Record<string, number>> = { A: 0, B: 1 };

function compileOutputs(compiler: Compiler, statement: Statement): void {
  const substituted = /^\((.*)\)$/.exec(statement.args);
  if (substituted) {
    const scanner = new Scanner(substituted[1]);
    const { bits, mask } = parseBits(scanner, compiler);
    scanner.end();
    compiler.wholePorts.add('outputs');
    compiler.emit((context, task) => {
      context.rack.outputs = ((context.rack.outputs & ~mask(context, task)) | bits(context, task)) >>> 0;
    });
    return;
  }
  const changes = bitsOf(statement).flatMap((on, output) => (on === null ? [] : [{ output, on }]));
  for (const { output } of changes) compiler.assembler.use('outputs', output);
  compiler.emit(({ rack }) => {
    for (const { output, on } of changes) setOutput(rack, output, on);
  });
}

function compileTriggerFunctions(compiler: Compiler, statement: Statement): void {
  const match = /^([AB])([01X][01X_]*)$/.exec(statement.args);
  if (!match) throw new InputError('TRGFN takes trigger A or B and then bits, as in 1TRGFNAx1');
  const input = TRIGGERS[match[1]];
  const [startsMove = null, startsCycle = null, ...others] = patternOf(match[2]);
  if (others.includes(true)) throw new InputError('only the first two bits of TRGFN are modelled');
  compiler.assembler.use('inputs', input);
  const act: AxisAction = ({ rack, state }, index) => {
    const [{ cycle, master }, settings] = [rack.axes[index], state.axes[index]];
    if ((startsMove || startsCycle) && ((state.triggerInputs >>> input) & 1) === 0)
      throw new ExecutionError(`input ${input + 1} is not a trigger; INFNC${input + 1}-H must come first`);
    if (startsCycle && master.signal < 0) throw new ExecutionError(MESSAGES.noMaster);
    if (startsCycle) cycle.trigger = input;
    else if (startsCycle === false && cycle.trigger === input) cycle.trigger = -1;
    const { nextStart } = settings;
    if (startsMove) settings.nextStart = { kind: 'trigger', input };
    else if (startsMove === false && nextStart?.kind === 'trigger' && nextStart.input === input)
      settings.nextStart = null;
  };
  emitForAxes(compiler, statement, 'acts', byAxis(statement, [act]));
}

export const INPUTS_OUTPUTS: Commands = {
  OUT: modelled((compiler, statement) => {
    if (!onlyReports(compiler, statement)) compileOutputs(compiler, statement);
  }),
  INFNC: modelled((compiler, statement) => {
    if (onlyReports(compiler, statement)) return;
    const match = /^(\d+)-(\d*[A-Z])$/.exec(statement.args);
    if (!match) throw new InputError('INFNC takes an input and a function, as in INFNC1-H');
    const [input, letter] = [bitNumbered(match[1]), match[2]];
    if (letter !== 'A' && letter !== 'H')
      throw new InputError(`input function ${letter} is not modelled; A (general) and H (trigger) are`);
    if (letter === 'H') compiler.assembler.use('inputs', input);
    compiler.emit(({ state }) => {
      state.triggerInputs = letter === 'H' ? state.triggerInputs | (1 << input) : state.triggerInputs & ~(1 << input);
    });
  }),
  TRGFN: modelled(compileTriggerFunctions, { prefixed: true, letters: /^[A-Z]?X*$/ }),
};
