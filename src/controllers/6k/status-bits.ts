/** The rows of bits that a condition can test. The 6K numbers them from 1 at the left; here bit 1 is the lowest. */
import { type Axis, commandVelocity, isGeared, isMoving, totalRatio } from '../../motion/axis.js';
import { isAtRatio, isRatioChanging } from '../../motion/gear.js';
import { MOST_AXES } from '../../motion/ports.js';
import { isOutputOn } from '../../motion/rack.js';
import { isAtVelocity } from '../../motion/timed-move.js';
import { InputError } from '../../text/input-error.js';
import type { Compiler } from './compiler.js';
import type { Reader } from './state.js';

export const MOST_BITS = 32;

export interface Bits {
  /** A test of one bit, from index 0. It costs far less than reading them all. */
  bit(index: number): Reader<boolean>;
  /** All of them, with a mask of those that are not x. */
  whole(): { bits: Reader<number>; mask: Reader<number> };
}

type AxisBits = Readonly<Record<number, (axis: Axis) => boolean>>;

const FOLLOWING_STATUS: AxisBits = {
  1: isGeared,
  2: (axis) => totalRatio(axis) < 0,
  3: (axis) => isRatioChanging(axis.gear),
  4: (axis) => isAtRatio(axis.gear),
  5: (axis) => axis.master.signal >= 0,
  6: (axis) => axis.following,
  7: (axis) => axis.master.velocity !== 0,
  8: (axis) => axis.master.velocity < 0,
  13: (axis) => axis.cycle.trigger >= 0,
  14: (axis) => axis.cycle.lengthCounts > 0,
  15: (axis) => axis.cycle.position < 0,
  16: (axis) => axis.cycle.number > 0,
  17: (axis) => axis.master.predicts,
  18: (axis) => axis.master.filterDecay > 0,
};

const AXIS_STATUS: AxisBits = {
  1: isMoving,
  2: (axis) => commandVelocity(axis) < 0,
  3: ({ timed }) => timed.acceleration !== 0 && timed.acceleration * timed.velocity >= 0,
  4: (axis) => isAtVelocity(axis.timed),
  26: (axis) => axis.held !== null,
};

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

function axisRow(word: string, table: AxisBits): Row {
  return (prefix, compiler) => {
    const axis = prefix ?? 0;
    compiler.useAxis(axis);
    return rowOf(word, (index) => {
      const test = table[index + 1];
      return test && ((context): boolean => test(context.rack.axes[axis]));
    });
  };
}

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

export const BIT_ROWS: Readonly<Record<string, Row>> = {
  FS: axisRow('FS', FOLLOWING_STATUS),
  AS: axisRow('AS', AXIS_STATUS),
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
