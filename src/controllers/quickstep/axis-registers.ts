/** The registers of one axis, each under its number or numbers for axis 1. */
import { followingError } from '../../motion/axis.js';
import type { Motor } from '../../motion/motor.js';
import { NO_TUNING } from '../../motion/servo-filter.js';
import type { Support } from '../machine/language.js';
import { dedicatedBits } from './dedicated-inputs.js';
import { follow, leaderPosition, leaderVelocity } from './following.js';
import { reprofile } from './motion.js';
import { ASSIGNABLE_INPUTS, inRange, MOST_SPEED, type Quickstep, type Servo } from './state.js';
import { positionOf, statusOf, velocityOf } from './status.js';
import { errorLimitOf, feedForward, setMode } from './tuning.js';

export interface AxisRegister {
  name: string;
  support: Support;
  /** Ten further on for each axis. */
  number: number;
  /** Its place among those grouped by function, one further on for each axis. */
  grouped?: number;
  read(context: Quickstep, index: number): number;
  write?(context: Quickstep, index: number, value: number): void;
}

type Access = Pick<AxisRegister, 'read' | 'write'>;
type Setting = { [Key in keyof Servo]: Servo[Key] extends number | null ? Key : never }[keyof Servo];
type Effect = (context: Quickstep, index: number) => void;

const LARGEST = 2 ** 31 - 1;
const MOST_TERM = 32767;
const retune: Effect = ({ rack, state }, index) => feedForward(rack.axes[index], state.servos[index]);

/** Any other drive reads 0. */
function ofMotor(read: (motor: Motor) => number): AxisRegister['read'] {
  return ({ rack }, index) => {
    const { motor } = rack.axes[index].drive;
    return motor ? Math.round(read(motor)) | 0 : 0;
  };
}

const motorOutput = ofMotor(({ output }) => output);

/** A trip takes the output to 0 at once, and the motor's own record only at its next sample. */
const analogOutput: AxisRegister['read'] = (context, index) =>
  context.rack.axes[index].drive.enabled ? motorOutput(context, index) : 0;

function register(number: number, name: string, access: Access, grouped?: number): AxisRegister {
  return { name, support: 'modelled', number, grouped, ...access };
}

function setting(
  number: number,
  name: string,
  key: Setting,
  [least, most] = [-LARGEST - 1, LARGEST],
  effect?: Effect,
): AxisRegister {
  return register(number, name, {
    read: ({ state }, index) => state.servos[index][key] ?? 0,
    write(context, index, value) {
      context.state.servos[index][key] = inRange(`the ${name} of axis ${index + 1}`, value, least, most);
      effect?.(context, index);
    },
  });
}

function latch(position: number, status: number, key: 'registration' | 'index'): AxisRegister[] {
  return [
    register(position, `${key} position`, { read: ({ state }, index) => state.servos[index][key].position }),
    register(status, `${key} status`, {
      read: ({ state }, index) => state.servos[index][key].status,
      write({ state }, index, value) {
        state.servos[index][key].status = inRange(`the ${key} status of axis ${index + 1}`, value, 0, 0);
        state.servos[index][key].armed = true;
      },
    }),
  ];
}

const assignment = (number: number, name: string, key: Setting): AxisRegister =>
  setting(number, `${name} input`, key, [0, ASSIGNABLE_INPUTS]);
const other = (support: Support, number: number, name: string): AxisRegister => ({
  name,
  support,
  number,
  read: () => 0,
});

export const AXIS_REGISTERS: readonly AxisRegister[] = [
  register(15000, 'position', { read: positionOf }, 14001),
  register(15001, 'error', { read: ({ rack }, index) => followingError(rack.axes[index]) | 0 }, 14101),
  register(15002, 'velocity', { read: velocityOf }, 14201),
  register(15003, 'status', { read: statusOf }, 14301),
  register(15004, 'integral error', { read: ofMotor(({ filter }) => filter.errorCountSeconds) }, 14401),
  { ...setting(15005, 'velocity feed-forward', 'velocityFeedForward', [0, MOST_TERM], retune), grouped: 14501 },
  { ...setting(15006, 'deceleration', 'deceleration', [1, LARGEST], reprofile), grouped: 14601 },
  register(15007, 'dedicated inputs', { read: dedicatedBits }, 14701),
  { ...setting(15008, 'acceleration feed-forward', 'accelerationFeedForward', [0, MOST_TERM], retune), grouped: 14801 },
  register(15009, 'analog output', { read: analogOutput }, 14901),

  setting(16000, 'registration start', 'windowStart'),
  setting(16001, 'registration window', 'windowWidth'),
  setting(16003, 'registration offset', 'registrationOffset'),
  ...latch(16002, 16004, 'registration'),
  register(16005, 'numerator', {
    read: ({ state }, index) => state.servos[index].numerator,
    write: (context, index, value) =>
      follow(context, index, inRange(`the numerator of axis ${index + 1}`, value, -MOST_TERM, MOST_TERM)),
  }),
  setting(16006, 'denominator', 'denominator', [0, MOST_TERM]),
  register(16007, 'leader position', { read: leaderPosition }),
  register(16008, 'leader velocity', { read: leaderVelocity }),

  other('accepted', 17000, 'firmware revision'),
  register(17001, 'filter and mode', {
    read: ({ state }, index) => state.servos[index].mode ?? 0,
    write: ({ rack, state }, index, value) => setMode(rack.axes[index], state.servos[index], value),
  }),
  setting(17002, 'input polarity', 'polarity', [0, 255]),
  setting(17003, 'home direction', 'homeMode', [-3, 3]),
  other('accepted', 17004, 'options'),
  {
    ...setting(17006, 'error limit', 'errorLimit', [1, LARGEST], ({ rack, state }, index) => {
      rack.axes[index].drive.mostErrorCounts = errorLimitOf(rack.axes[index], state.servos[index]);
    }),
    read: ({ rack, state }, index) => Math.round(errorLimitOf(rack.axes[index], state.servos[index])),
  },
  setting(17007, 'speed limit', 'speedLimit', [1, MOST_SPEED], reprofile),
  setting(17008, 'maximum position', 'maxPosition', undefined, reprofile),
  setting(17009, 'minimum position', 'minPosition', undefined, reprofile),

  assignment(15160, 'start', 'startInput'),
  assignment(15161, 'reset', 'resetInput'),
  assignment(15162, 'home', 'homeInput'),
  assignment(15163, 'forward limit', 'forwardInput'),
  assignment(15164, 'reverse limit', 'reverseInput'),
  other('refused', 15169, 'master axis select'),
  ...latch(16162, 16164, 'index'),
  {
    ...setting(16169, 'gain scaling', 'gainScaling', [2, 14]),
    read: ({ state }, index) => state.servos[index].gainScaling ?? NO_TUNING.gainScaling,
  },
  other('accepted', 17168, 'module serial number'),
  other('accepted', 17169, 'module monitor version'),
];
