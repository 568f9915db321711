/** Outputs, and the functions of inputs. */
import { setOutput } from '../../../motion/rack.js';
import { InputError } from '../../../text/input-error.js';
import { TRIGGERS } from '../axis-settings.js';
import { bitNumbered, parseBits, patternOf } from '../bit-expressions.js';
import { type Commands, modelled, type Statement } from '../command.js';
import type { Compiler } from '../compiler.js';
import { ExecutionError, MESSAGES } from '../errors.js';
import { type AxisAction, bitsOf, byAxis, emitForAxes, onlyReports } from '../fields.js';
import { axisNumbered, Scanner } from '../scanner.js';

/** General, kill, stop (every axis or one), pause, user fault and trigger. */
const MODELLED_FUNCTION = /^([ACEFH]|\d*D)$/;
/** These serve only program selection, alarms, jogging, the joystick and security. */
const IDLE_FUNCTION = /^\d*[BI-Q]$/;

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
  const input = TRIGGERS.indexOf(match[1]);
  const [startsMove = null, startsCycle = null, ...others] = patternOf(match[2]);
  if (others.includes(true)) throw new InputError('only the first two bits of TRGFN are modelled');
  compiler.assembler.use('inputs', input);
  const act: AxisAction = ({ rack, state }, index) => {
    const [{ cycle, master }, settings] = [rack.axes[index], state.axes[index]];
    if ((startsMove || startsCycle) && state.inputFunctions[input] !== 'H')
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
    const [input, role] = [bitNumbered(match[1]), match[2]];
    if (IDLE_FUNCTION.test(role)) compiler.assembler.notice(`input function ${role} has no effect on the model`);
    else if (!MODELLED_FUNCTION.test(role)) throw new InputError(`input function ${role} is not modelled`);
    else if (role !== 'A') compiler.assembler.use('inputs', input);
    if (role === 'H' && input >= TRIGGERS.length)
      compiler.assembler.notice(`trigger ${input + 1} captures nothing: A and B are inputs 1 and 2 for every axis`);
    if (/^\d+D$/.test(role)) axisNumbered(role.slice(0, -1));
    compiler.emit(({ state }) => {
      state.inputFunctions[input] = role;
    });
  }),
  OUTALL: modelled((compiler, statement) => {
    const match = /^(\d+),(\d+),([01])$/.exec(statement.args);
    if (!match || Number(match[1]) > Number(match[2]))
      throw new InputError('OUTALL takes a first output, a last one and 0 or 1, as in OUTALL1,8,0');
    const args = 'X'.repeat(bitNumbered(match[1])).padEnd(bitNumbered(match[2]) + 1, match[3]);
    compileOutputs(compiler, { ...statement, args });
  }),
  TRGFN: modelled(compileTriggerFunctions, { prefixed: true, letters: /^[A-Z]?X*$/ }),
};
