/** Masters made of inputs: an analog input, and a row of on/off inputs read as an integer. */
import { MOST_AXES, MOST_INPUTS, Signal } from '../../../motion/ports.js';
import { setSignal } from '../../../motion/rack.js';
import { InputError } from '../../../text/input-error.js';
import { isDriven } from '../../machine/wiring.js';
import { bitNumbered } from '../bit-expressions.js';
import { type Commands, modelled } from '../command.js';
import { axisFields, onlyReports } from '../fields.js';
import type { InputNumber, SixK } from '../state.js';
import { variableNumbered } from '../variables.js';

/** One fewer than a VARI has, so that the number is never negative. */
const MOST_NUMBER_BITS = 31;

const readNumber = ({ rack }: SixK, { first, count }: InputNumber): number =>
  (rack.inputs.bits >>> first) & (-1 >>> (MOST_INPUTS - count));

export function readInputNumbers(context: SixK): void {
  const { rack, state } = context;
  for (let i = 0; i < state.inputNumbers.length; i++) {
    const mapping = state.inputNumbers[i];
    const { variable } = mapping;
    if (variable >= MOST_AXES) state.integers[variable] = readNumber(context, mapping);
    else if (!isDriven(rack, Signal.vari + variable))
      setSignal(rack, Signal.vari + variable, readNumber(context, mapping));
  }
}

export const MASTER_INPUTS: Commands = {
  ANIMAS: axisFields('sets-up', (field, compiler, master) => {
    const match = /^(?:(\d+)[-.])?(\d+)$/.exec(field);
    if (!match) throw new InputError(`ANIMAS takes a brick and an input, as in 1-17, not "${field}"`);
    // A module has eight analog inputs, whichever slot of the brick it is in.
    const port = bitNumbered(match[2]) % MOST_AXES;
    const pin = `${Number(match[1] ?? 1)}-${Number(match[2])}`;
    const other = compiler.analogInputs.find((each) => each.port === port && each.pin !== pin);
    if (other) throw new InputError(`analog inputs ${other.pin} and ${pin} would both be the port ani${port + 1}`);
    compiler.analogInputs.push({ master, port, pin });
    return ({ state }, index) => {
      state.analogPorts[index] = port;
    };
  }),
  INVARI: modelled((compiler, statement) => {
    if (onlyReports(compiler, statement)) return;
    const match = /^(\d+),(?:(\d*),)?(\d+),(\d+)$/.exec(statement.args);
    if (!match)
      throw new InputError('INVARI takes a VARI, a brick, and a first and a last input, as in INVARI1,0,3,10');
    if (Number(match[2] ?? 0) !== 0) throw new InputError('inputs on an expansion brick are not modelled');
    const { name, index: variable, set } = variableNumbered('VARI', match[1]);
    const first = bitNumbered(match[3]);
    const count = bitNumbered(match[4]) - first + 1;
    if (count < 1 || count > MOST_NUMBER_BITS)
      throw new InputError(`INVARI takes 1 to ${MOST_NUMBER_BITS} inputs, the lowest first`);
    compiler.variables.add(name);
    compiler.assigned.add(name);
    for (let input = first; input < first + count; input++) compiler.assembler.use('inputs', input);
    compiler.emit((context) => {
      const { state } = context;
      const mapping = { variable, first, count };
      state.inputNumbers = [...state.inputNumbers.filter((each) => each.variable !== variable), mapping];
      set(context, readNumber(context, mapping));
    });
  }),
};
