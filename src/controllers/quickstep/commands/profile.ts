/** The profile instruction: an axis's speed, rates, gains and holding mode. */
import { enableDrive } from '../../../motion/moves.js';
import { useAxis } from '../../../motion/rack.js';
import { InputError } from '../../../text/input-error.js';
import { suggest } from '../../../text/nearest.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { Dedicated, isActive } from '../dedicated-inputs.js';
import { reprofile } from '../motion.js';
import { readAxis, readValue } from '../operands.js';
import { type Holding, inRange, type Reader } from '../state.js';
import type { Cursor } from '../tokens.js';
import { tune } from '../tuning.js';

const LARGEST = 2 ** 31 - 1;
const MOST_GAIN = 255;

type Field = 'maxSpeed' | 'acceleration' | 'proportional' | 'integral' | 'derivative' | 'deadband';
const PARAMETERS = new Map<string, [field: Field, most: number]>([
  ['maxspeed', ['maxSpeed', LARGEST]],
  ['accel', ['acceleration', LARGEST]],
  ['p', ['proportional', MOST_GAIN]],
  ['i', ['integral', MOST_GAIN]],
  ['d', ['derivative', MOST_GAIN]],
]);

interface Given {
  name: string;
  field: Field;
  most: number;
  read: Reader;
}

function readHolding(compiler: Compiler, cursor: Cursor, given: Given[]): Holding | undefined {
  const word = cursor.take('motor') ? cursor.expect('off') : cursor.take('servo', 'off', 'deadband');
  if (!word) return undefined;
  if (word === 'deadband') {
    cursor.take('of', '=');
    given.push({ name: word, field: word, most: LARGEST, read: readValue(compiler, cursor) });
  }
  cursor.expect('at');
  cursor.expect('position');
  return word as Holding;
}

function readParameters(compiler: Compiler, cursor: Cursor, given: Given[]): void {
  while (cursor.peek().kind === 'word' && cursor.peek(1).key === '=') {
    const { key, text, line } = cursor.next();
    const parameter = PARAMETERS.get(key);
    if (!parameter) throw new InputError(`a profile has no ${text}${suggest(text, PARAMETERS.keys())}`, { line });
    cursor.next();
    given.push({ name: text, field: parameter[0], most: parameter[1], read: readValue(compiler, cursor) });
    cursor.take(',');
  }
}

export const PROFILE: Commands = {
  profile: modelled((compiler, cursor) => {
    const index = readAxis(compiler, cursor);
    const given: Given[] = [];
    readParameters(compiler, cursor, given);
    const holding = readHolding(compiler, cursor, given);
    readParameters(compiler, cursor, given);
    compiler.deeds.add(`profile ${index}`);
    // A program may profile on every tick, so this allocates nothing.
    const values = given.map(() => 0);
    const setsRates = given.some(({ field }) => field === 'acceleration');
    compiler.emit((context) => {
      const axis = useAxis(context.rack, index);
      const servo = context.state.servos[index];
      for (let i = 0; i < given.length; i++)
        values[i] = inRange(given[i].name, given[i].read(context), 0, given[i].most);
      for (let i = 0; i < given.length; i++) servo[given[i].field] = values[i];
      if (setsRates) servo.deceleration = servo.acceleration;
      servo.holding = holding ?? servo.holding;
      servo.profiled = true;
      const isReset = isActive(context, index, Dedicated.reset);
      if (!isReset) enableDrive(axis, true);
      servo.initialised = axis.drive.enabled && !isReset;
      servo.tripTick = axis.tripTick;
      tune(axis, servo);
      reprofile(context, index);
    });
  }),
};
