/** Starting and stopping, the kinds of move, positions, the drive, and registration moves. */
import { actualPosition } from '../../../motion/axis.js';
import { enableDrive } from '../../../motion/moves.js';
import { InputError } from '../../../text/input-error.js';
import { returnFromCall } from '../../machine/task.js';
import { action, bare, type Command, type Commands, modelled } from '../compiler.js';
import { compileValue } from '../expressions.js';
import { go, isChangingSpeed, isFinishing, setPosition, stop } from '../moves.js';
import { breakAtRampEnd, counterOf, PRIMARY, programReading } from '../primary.js';
import { interrupt } from '../scan.js';
import { MOST_REGISTRATIONS, motorOf, type Registration, type Zxf } from '../state.js';
import { COUNTS, RANGES } from './settings.js';

function choice(key: 'continuous' | 'absolute' | 'profiling', on: boolean): Command {
  return action(({ state }) => {
    state[key] = on;
  });
}

/** A stop throws away the sequences that are running. The text outside them is typed later, so it goes on. */
function stopping(kills: boolean): Command {
  return action(
    (context, task) => {
      if (task.sent !== null) return interrupt(context, kills);
      const { state } = context;
      stop(context, kills);
      state.jogHeld = true;
    },
    (context, task) => {
      const { state } = context;
      if (state.move?.stopping) return false;
      if (task.sent !== null || (state.modes.SSH && !kills) || task.frames.length === 0) return true;
      state.profiling = false;
      task.frames.length = 1;
      returnFromCall(task);
      return true;
    },
  );
}

const isReadyToGo = (context: Zxf): boolean => !isFinishing(context) && context.state.move?.cause !== 'jog';

function isDoneGoing(context: Zxf): boolean {
  const { profiling, move } = context.state;
  if (profiling) return true;
  if (isFinishing(context) || isChangingSpeed(context)) return false;
  if (move?.following && move.ramp === 'sloped') breakAtRampEnd(context);
  return true;
}

const registration = modelled((compiler, args) => {
  const [number, ...fields] = args.split(',');
  const index = Number(number) - 1;
  if (!/^\d+$/.test(number) || index < 0 || index >= MOST_REGISTRATIONS)
    throw new InputError(`REG needs a number from 1 to ${MOST_REGISTRATIONS}, then its fields after commas`);
  const values = fields
    .filter((field) => field !== '')
    .map((field) => {
      const name = /^(?:AD|A|V|FOL|D)/.exec(field)?.[0] as keyof Registration | undefined;
      if (!name) throw new InputError(`a field of REG is A, AD, V, FOL or D, not "${field}"`);
      return { name, value: compileValue(compiler, name, field.slice(name.length), RANGES[name]) };
    });
  if (!values.some(({ name }) => name === 'D')) throw new InputError('REG needs a distance, such as D25000');
  compiler.emit((context) => {
    context.state.registrations[index] = Object.fromEntries(values.map(({ name, value }) => [name, value(context)]));
  });
});

export const MOTION: Commands = {
  G: bare((compiler) => {
    compiler.emit(() => {}, isReadyToGo);
    compiler.emit(go, isDoneGoing);
  }),
  S: stopping(false),
  STOP: stopping(false),
  K: stopping(true),
  MC: choice('continuous', true),
  MN: choice('continuous', false),
  MPA: choice('absolute', true),
  MPI: choice('absolute', false),
  MPP: choice('profiling', true),
  NG: action(
    ({ state }) => {
      state.profiling = false;
    },
    (context) => !isFinishing(context),
  ),
  H: modelled((compiler, args) => {
    if (!/^[+-]?$/.test(args)) throw new InputError(`H takes +, - or nothing, not "${args}"`);
    compiler.emit(({ state }) => {
      state.direction = args === '' ? -state.direction : Number(`${args}1`);
    });
  }),
  REG: registration,

  PZ: action((context) => setPosition(context, 0)),
  SP: modelled((compiler, args) => {
    const counts = compileValue(compiler, 'SP', args, COUNTS);
    compiler.emit((context) => setPosition(context, counts(context)));
  }),
  PR: bare((compiler) => compiler.emitReport((context) => actualPosition(motorOf(context)))),
  PFZ: action((context) => {
    context.state.counterZero = programReading(context);
  }),
  PF: bare((compiler) => {
    compiler.use('signals', PRIMARY);
    compiler.emitReport(counterOf);
  }),

  ON: action((context) => enableDrive(motorOf(context), true)),
  OFF: action((context) => {
    stop(context, true);
    enableDrive(motorOf(context), false);
  }),
  LD: modelled((compiler, args) => {
    const disabled = compileValue(compiler, 'LD', args, { least: 0, most: 3, whole: true });
    compiler.emit((context) => {
      const { travel } = motorOf(context);
      travel.positiveHeeded = (disabled(context) & 1) === 0;
      travel.negativeHeeded = (disabled(context) & 2) === 0;
    });
  }),
};
