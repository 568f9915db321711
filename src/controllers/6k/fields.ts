/** Arguments that come one to an axis: `V5,,2`, `GO1x1`, `2D100`, `@A10`. */
import { MOST_AXES } from '../../motion/ports.js';
import { useAxis } from '../../motion/rack.js';
import { InputError } from '../../text/input-error.js';
import type { Waiter } from './axis-settings.js';
import { bitNumbered, type Pattern, patternOf } from './bit-expressions.js';
import { type Command, modelled, type Statement } from './command.js';
import type { Compiler } from './compiler.js';
import { compileField } from './expressions.js';
import type { SixK } from './state.js';

/**
 * How a command bears on the axes that it names.
 * `acts`: they are in use, and `@` means those in use. `configures`: a later bare GO would move them.
 * `sets-up`: it says nothing of whether they are used.
 */
export type Reach = 'acts' | 'configures' | 'sets-up';

export type AxisAction = (context: SixK, index: number, waiter: Waiter) => void;

export const EVERY_AXIS: readonly number[] = Array.from({ length: MOST_AXES }, (_, index) => index);

export function expectNoArguments({ word, args }: Statement): void {
  if (args !== '') throw new InputError(`${word} takes nothing after it, but has "${args}"`);
}

/** A setting given with no value asks the controller what it is. */
export function onlyReports(compiler: Compiler, { word, args }: Statement): boolean {
  if (args === '') compiler.assembler.notice(`${word} with no value only reports, and has no effect on the model`);
  return args === '';
}

/** `1x0`, `1,,0`, or `.3-1` for one bit. */
export function bitsOf({ word, args }: Statement): Pattern {
  const single = /^\.(\d+)[-=]([01])$/.exec(args);
  if (single) return patternOf('X'.repeat(bitNumbered(single[1])) + single[2]);
  if (!/^[01X_,]*$/.test(args)) throw new InputError(`${word} takes a pattern of 0, 1 and x, not "${args}"`);
  return patternOf(
    args
      .split(',')
      .map((field) => field || 'X')
      .join(''),
  );
}

/** Pairs each field that is given with its axis. */
export function byAxis<Field>({ word, axis, all }: Statement, fields: (Field | null)[]): [number, Field][] {
  const given = fields.flatMap((field, i): [number, Field][] => (field === null ? [] : [[i + (axis ?? 0), field]]));
  if (given.some(([index]) => index >= MOST_AXES)) throw new InputError(`${word} names more than ${MOST_AXES} axes`);
  if (!all) return given;
  if (given.length !== 1 || given[0][0] !== 0) throw new InputError(`@${word} takes one value, for every axis`);
  return EVERY_AXIS.map((index) => [index, given[0][1]]);
}

export function fieldsOf(statement: Statement): [number, string][] {
  return byAxis(
    statement,
    statement.args.split(',').map((field) => field || null),
  );
}

/** Emits one instruction that does each axis's action. */
export function emitForAxes(
  compiler: Compiler,
  { all }: Statement,
  reach: Reach,
  actions: [number, AxisAction][],
): void {
  if (all && reach === 'acts') compiler.addressesEveryAxis = true;
  for (const [index] of all ? [] : actions) {
    if (reach === 'acts') compiler.useAxis(index);
    else if (reach === 'configures') compiler.configuredAxes.add(index);
  }
  compiler.emit((context, task) => {
    for (const [index, act] of actions) {
      if (reach === 'acts') {
        if (all && !context.rack.axes[index].used) continue;
        useAxis(context.rack, index);
      }
      act(context, index, task);
    }
  });
}

/** A command with a field of its own syntax for each axis. */
export function axisFields(
  reach: Reach,
  compile: (field: string, compiler: Compiler, index: number) => AxisAction,
): Command {
  return modelled(
    (compiler, statement) => {
      if (onlyReports(compiler, statement)) return;
      const actions = fieldsOf(statement).map(([index, field]): [number, AxisAction] => [
        index,
        compile(field, compiler, index),
      ]);
      emitForAxes(compiler, statement, reach, actions);
    },
    { prefixed: true },
  );
}

/** A command with a number for each axis. */
export function axisValues(reach: Reach, apply: (context: SixK, index: number, value: number) => void): Command {
  return axisFields(reach, (field, compiler) => {
    const read = compileField(field, compiler);
    return (context, index, waiter) => apply(context, index, read(context, waiter));
  });
}

/** A command with a bit for each axis. */
export function axisBits(reach: Reach, apply: (context: SixK, index: number, on: boolean) => void): Command {
  return modelled(
    (compiler, statement) => {
      if (onlyReports(compiler, statement)) return;
      const actions = byAxis(statement, bitsOf(statement)).map(([index, on]): [number, AxisAction] => [
        index,
        (context): void => apply(context, index, on),
      ]);
      emitForAxes(compiler, statement, reach, actions);
    },
    { prefixed: true },
  );
}

/** A command with one bit for the whole controller. */
export function mode(apply: (context: SixK, on: boolean) => void): Command {
  return modelled((compiler, statement) => {
    if (onlyReports(compiler, statement)) return;
    if (!/^[01]$/.test(statement.args)) throw new InputError(`${statement.word} takes 0 or 1, not "${statement.args}"`);
    const on = statement.args === '1';
    compiler.emit((context) => apply(context, on));
  });
}

/** The axes that a GO, S or K picks, or `null` when it means all that are in use. */
export function pickedAxes(statement: Statement): number[] | null {
  if (statement.args === '') return statement.axis === null ? null : [statement.axis];
  const picked = byAxis(statement, bitsOf(statement)).flatMap(([index, on]) => (on ? [index] : []));
  return statement.all && picked.length > 0 ? null : picked;
}
