/** From a register's number to what it reads and writes. */
import { MOST_AXES, MOST_INPUTS, MOST_OUTPUTS } from '../../motion/ports.js';
import { isOutputOn, setOutput } from '../../motion/rack.js';
import { TICK_MILLISECONDS } from '../../motion/time.js';
import { InputError } from '../../text/input-error.js';
import { AXIS_REGISTERS, type AxisRegister } from './axis-registers.js';
import type { Compiler } from './compiler.js';
import { GENERAL_REGISTERS, type Reader, type Writer } from './state.js';

/** The firmware numbers this many axes. */
const NUMBERED_AXES = 16;
const FIRST_OUTPUT = 1001;
const FIRST_INPUT = 2001;
const MILLISECOND_TIMER = 13002;
const NUMERATOR = 16005;
const ENCODER_READINGS = [15000, 15002];

const BY_NUMBER = new Map<number, { register: AxisRegister; index: number }>();
for (const register of AXIS_REGISTERS) {
  for (let index = 0; index < NUMBERED_AXES; index++) {
    BY_NUMBER.set(register.number + 10 * index, { register, index });
    if (register.grouped) BY_NUMBER.set(register.grouped + index, { register, index });
  }
}

interface Access {
  name: string;
  read: Reader;
  write?: Writer;
}

const isAmong = (number: number, first: number, count: number): boolean => number >= first && number < first + count;

function unknown(number: number): InputError {
  const distance = (each: number): number => Math.abs(each - number);
  const closest = [...BY_NUMBER.keys()].reduce((best, each) => (distance(each) < distance(best) ? each : best));
  const hint =
    number >= 14000 && number < 17500
      ? `the nearest is ${closest}, the ${BY_NUMBER.get(closest)?.register.name}`
      : `the general registers are 1 to ${GENERAL_REGISTERS}`;
  return new InputError(`register ${number} is reserved or not modelled; ${hint}`);
}

function axisAccess(compiler: Compiler, number: number, verb: 'read' | 'store'): Access {
  const found = BY_NUMBER.get(number);
  if (!found) throw unknown(number);
  const { register, index } = found;
  const { read, write } = register;
  const name = `register ${number}, the ${register.name} of axis ${index + 1},`;
  if (index >= MOST_AXES) throw new InputError(`${name} is past the model's ${MOST_AXES} axes`);
  if (register.support === 'refused') throw new InputError(`${name} would change motion and is not modelled`);
  if (register.support === 'accepted') compiler.notice(`${name} reads 0`);
  if (verb === 'store' && register.number === NUMERATOR && index % 2 === 1)
    throw new InputError(`${name} cannot be set: only a module's first axis follows, and its second leads`);
  // With no other mention, such an axis is only an encoder input, and has no place in the results.
  if (!ENCODER_READINGS.includes(register.number)) compiler.use('axes', index);
  compiler.deeds.add(`${verb} ${register.number} ${index}`);
  return {
    name,
    read: (context) => read(context, index),
    write: write && ((context, value) => write(context, index, value)),
  };
}

function access(compiler: Compiler, number: number, verb: 'read' | 'store'): Access {
  const name = `register ${number}`;
  if (isAmong(number, 1, GENERAL_REGISTERS)) {
    compiler.registers.add(number);
    return {
      name,
      read: ({ state }) => state.values[number - 1],
      write({ state }, value) {
        state.values[number - 1] = value;
      },
    };
  }
  if (isAmong(number, FIRST_OUTPUT, MOST_OUTPUTS)) {
    const output = number - FIRST_OUTPUT;
    compiler.use('outputs', output);
    return {
      name,
      read: ({ rack }) => Number(isOutputOn(rack, output)),
      write: ({ rack }, value) => setOutput(rack, output, value !== 0),
    };
  }
  if (isAmong(number, FIRST_INPUT, MOST_INPUTS)) {
    compiler.use('inputs', number - FIRST_INPUT);
    return { name, read: ({ rack }) => rack.inputs.levels[number - FIRST_INPUT] };
  }
  if (number === MILLISECOND_TIMER) return { name, read: ({ rack }) => (rack.tick * TICK_MILLISECONDS) | 0 };
  return axisAccess(compiler, number, verb);
}

export function registerReader(compiler: Compiler, number: number): Reader {
  return access(compiler, number, 'read').read;
}

export function registerWriter(compiler: Compiler, number: number): Writer {
  const { name, write } = access(compiler, number, 'store');
  if (!write) throw new InputError(`${name} is read-only`);
  return write;
}

/** Whether a store to this register assigns a general input. */
export function assignsInput(number: number): boolean {
  return BY_NUMBER.get(number)?.register.name.endsWith(' input') ?? false;
}
