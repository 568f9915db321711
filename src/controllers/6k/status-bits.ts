/** The rows of bits that a condition can test. The 6K numbers them from 1 at the left; here bit 1 is the lowest. */
import { isMoving, isOnLimitSwitch } from '../../motion/axis.js';
import { MOST_AXES } from '../../motion/ports.js';
import { isOutputOn } from '../../motion/rack.js';
import { InputError } from '../../text/input-error.js';
import type { Compiler } from './compiler.js';
import { isChecked } from './interrupts.js';
import type { Reader } from './state.js';
import { AXIS_STATUS, ERROR_STATUS, FOLLOWING_STATUS, type StatusTable } from './status-tables.js';

export const MOST_BITS = 32;

export interface Bits {
  /** A test of one bit, from index 0. It costs far less than reading them all. */
  bit(index: number): Reader<boolean>;
  /** All of them, with a mask of those that are not x. */
  whole(): { bits: Reader<number>; mask: Reader<number> };
}

/** A row made of single tests. Read whole, a bit that has no test is x. */
function rowOf(word: string, testFor: (index: number) => Reader<boolean> | undefined): Bits {
  return {
    bit(index): Reader<boolean> {
      const test = testFor(index);
      if (!test) throw new InputError(`bit ${index + 1} of ${word} is not modelled`);
      return test;
    },
    whole(): ReturnType<Bits['whole']> {
      const tests = Array.from({ length: MOST_BITS }, (_, index) => testFor(index));
      const mask = tests.reduce((sum, test, index) => (test ? sum | (1 << index) : sum), 0);
      const bits: Reader<number> = (context, waiter) => {
        let sum = 0;
        for (let index = 0; index < MOST_BITS; index++) if (tests[index]?.(context, waiter)) sum |= 1 << index;
        return sum;
      };
      return { bits, mask: () => mask };
    },
  };
}

type Row = (prefix: number | null, compiler: Compiler) => Bits;

function statusTest(table: StatusTable, index: number, axis: number): Reader<boolean> | undefined {
  const test = table[index + 1]?.[1] ?? 'never';
  if (test === 'unknown') return undefined;
  if (test === 'never') return () => false;
  return (context) => test(context.rack.axes[axis], context.state.axes[axis], context);
}

/** A program that tests a bit which cannot come on may wait for ever, so `check` lists it. */
function statusRow(word: string, table: StatusTable, compiler: Compiler, testFor: Parameters<typeof rowOf>[1]): Bits {
  const row = rowOf(word, testFor);
  return {
    ...row,
    bit(index): Reader<boolean> {
      const [name, test] = table[index + 1] ?? [];
      if (test === 'never') compiler.assembler.notice(`bit ${index + 1} of ${word} (${name}) is always 0 in the model`);
      return row.bit(index);
    },
  };
}

function axisRow(word: string, table: StatusTable): Row {
  return (prefix, compiler) => {
    const axis = prefix ?? 0;
    compiler.useAxis(axis);
    return statusRow(word, table, compiler, (index) => statusTest(table, index, axis));
  };
}

/** With no axis named, a bit is set if it is for any. */
const errorRow: Row = (prefix, compiler) =>
  statusRow('ER', ERROR_STATUS, compiler, (index) => {
    const axes = prefix === null ? Array.from({ length: MOST_AXES }, (_, axis) => axis) : [prefix];
    const tests = axes.flatMap((axis) => statusTest(ERROR_STATUS, index, axis) ?? []);
    return (context, waiter) => isChecked(context.state, index + 1) && tests.some((test) => test(context, waiter));
  });

/** Three to an axis: the positive end, the negative end, and home. A switch is closed, and reads 1, until it is hit. */
const limitRow: Row = (prefix) =>
  rowOf('LIM', (index) => {
    const axis = Math.floor(index / 3) + (prefix ?? 0);
    const direction = [1, -1][index % 3];
    if (axis >= MOST_AXES || direction === undefined) return undefined;
    return ({ rack }) => !isOnLimitSwitch(rack.axes[axis], direction);
  });

function portRow(kind: 'inputs' | 'outputs', bit: Bits['bit'], bits: Reader<number>): Row {
  return (prefix, compiler) => {
    if (prefix !== null) throw new InputError(`${kind} on an expansion brick are not modelled`);
    return {
      bit(index): Reader<boolean> {
        compiler.assembler.use(kind, index);
        return bit(index);
      },
      whole(): ReturnType<Bits['whole']> {
        compiler.wholePorts.add(kind);
        return { bits, mask: () => -1 };
      },
    };
  };
}

/** A pulse that began and ended within this tick counts. */
const activeInputs = portRow(
  'inputs',
  (index) =>
    ({ rack: { inputs } }) =>
      inputs.levels[index] === 1 || inputs.edges.some(({ input, level }) => input === index && level === 1),
  (context) => context.rack.inputs.bits | 0,
);

export const BIT_ROWS: Readonly<Record<string, Row>> = {
  FS: axisRow('FS', FOLLOWING_STATUS),
  AS: axisRow('AS', AXIS_STATUS),
  ER: errorRow,
  LIM: limitRow,
  TRIG: portRow(
    'inputs',
    (index) => (context) => ((context.state.triggered >>> index) & 1) === 1,
    (context) => context.state.triggered,
  ),
  SS(prefix, compiler): Bits {
    compiler.assembler.notice('bit n of SS is read as trigger input n, not as system status');
    return activeInputs(prefix, compiler);
  },
  MOV: (prefix) =>
    rowOf('MOV', (index) => {
      const axis = index + (prefix ?? 0);
      return axis < MOST_AXES ? (context): boolean => isMoving(context.rack.axes[axis]) : undefined;
    }),
  IN: portRow(
    'inputs',
    (index) => (context) => context.rack.inputs.levels[index] === 1,
    (context) => context.rack.inputs.bits | 0,
  ),
  OUT: portRow(
    'outputs',
    (index) => (context) => isOutputOn(context.rack, index),
    (context) => context.rack.outputs | 0,
  ),
};
