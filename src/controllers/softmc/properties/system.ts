/** The properties of Sys, or System. */
import { MOST_AXES, MOST_INPUTS, MOST_OUTPUTS } from '../../../motion/ports.js';
import { isOutputOn, setOutput } from '../../../motion/rack.js';
import { TICK_MILLISECONDS } from '../../../motion/time.js';
import { InputError } from '../../../text/input-error.js';
import type { Compiler } from '../compiler.js';
import { expression } from '../expressions.js';
import { applyOverride } from '../orders.js';
import { checkedIndex } from '../places.js';
import type { Scanner } from '../scanner.js';
import { applyEnable } from '../slaving.js';
import type { State } from '../state.js';
import { constant, numeric, type Reader, type Run, type Value } from '../values.js';
import { accepted, custom, type Property, property, refused, tableOf } from './property.js';
import { applyMotion, checked, FLAG, PERCENT, type Range, whole } from './settings.js';

/** `.3` or `[3]` after Din or Dout: the bit's index from 0, or nothing for the whole word. */
function readBit(compiler: Compiler, scanner: Scanner, kind: 'inputs' | 'outputs', most: number): Reader | undefined {
  let bit: Value | undefined;
  if (/^\.\d+$/.test(scanner.word())) {
    bit = constant('long', Number(scanner.word().slice(1)));
    scanner.skip();
  } else if (scanner.take('[')) {
    bit = expression(compiler, scanner);
    scanner.expect(']');
  }
  const fixed = bit?.constant;
  if (typeof fixed === 'number' && (fixed < 1 || fixed > most)) throw new InputError(`the ${kind} are 1 to ${most}`);
  for (let i = 0; i < most; i++) if (fixed === undefined || fixed === i + 1) compiler.use(kind, i);
  const read = bit && numeric(bit, 'long');
  return read && ((context, task) => checkedIndex(read(context, task), most, kind === 'inputs' ? 'Din' : 'Dout'));
}

const switched = (
  names: string,
  key: keyof State['system'],
  range: Range,
  apply?: (context: Run, index: number) => void,
): Property =>
  property(
    names,
    'double',
    ({ state }) => state.system[key],
    (context, _, value) => {
      context.state.system[key] = checked(names.split(' ')[0], range, value);
      for (const index of context.rack.order) apply?.(context, index);
    },
  );

export const SYSTEM_PROPERTIES = tableOf([
  custom('Din', (compiler, scanner) => {
    const bit = readBit(compiler, scanner, 'inputs', MOST_INPUTS);
    if (!bit) return { type: 'long', read: ({ rack }) => rack.inputs.bits | 0 };
    return { type: 'long', read: (context, task) => context.rack.inputs.levels[bit(context, task)] };
  }),
  custom('Dout', (compiler, scanner) => {
    const bit = readBit(compiler, scanner, 'outputs', MOST_OUTPUTS);
    return {
      type: 'long',
      read: (context, task) => (bit ? Number(isOutputOn(context.rack, bit(context, task))) : context.rack.outputs | 0),
      write(context, task, value) {
        if (bit) setOutput(context.rack, bit(context, task), value !== 0);
        else context.rack.outputs = (value as number) >>> 0;
      },
    };
  }),
  property('Clock', 'double', ({ rack }) => rack.tick * TICK_MILLISECONDS),
  property('Error', 'string', ({ state }) => state.lastError.message),
  property('ErrorNumber', 'long', ({ state }) => state.lastError.code),
  switched('Enable En', 'enabled', FLAG, applyEnable),
  switched('Motion', 'motion', FLAG, applyMotion),
  switched('VelocityOverride VOrd', 'override', PERCENT, applyOverride),
  switched('NumberAxes NumAxes NAxes', 'axisCount', whole(0, MOST_AXES)),
  custom(
    'Name',
    (compiler) => {
      compiler.accept('Name', 'the twin has its own');
      return { type: 'string', read: () => '', write: () => {} };
    },
    'accepted',
  ),
  ...accepted(['DoubleFormat', 'ErrorPrintLevel', 'PrintMode', 'MotionAssistance'], 'there is no terminal'),
  ...refused(['VelocityRate VRate', 'AccelerationRate ARate', 'DecelerationRate DRate'], 'use VelocityOverride', 100),
]);

const RUNNING_PHASE = 4;

export const SERCOS_PROPERTIES = tableOf([
  ...accepted(['Phase'], 'the bus is always up', RUNNING_PHASE),
  ...accepted(['BaudRate', 'Power'], 'the bus is always up'),
  ...refused(['CycleTime'], 'every cycle takes 2 ms', TICK_MILLISECONDS * 1000),
]);
