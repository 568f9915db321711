/** The numbers that an expression can read from the controller. */
import { actualPosition, commandedPosition, commandVelocity, followingError } from '../../motion/axis.js';
import { wholeCounts } from '../../motion/portable-math.js';
import { MOST_AXES, Signal } from '../../motion/ports.js';
import { TICK_MILLISECONDS, TICKS_PER_SECOND } from '../../motion/time.js';
import { isDriven } from '../machine/wiring.js';
import { type Capture, TRIGGERS } from './axis-settings.js';
import type { Compiler } from './compiler.js';
import type { Reader, SixK } from './state.js';
import { accelerationScale, distanceScale, masterScale, ratesOf, type Scale, speedOf, velocityScale } from './units.js';

export interface Operand {
  /** A reader for one axis, in counts and seconds. */
  compile(index: number, compiler: Compiler): Reader<number>;
  scale?: Scale;
  /** Whether reading it leaves the axis unused. */
  passive?: boolean;
}

const commanded: Operand = {
  compile: (index) => (context) => commandedPosition(context.rack.axes[index]),
  scale: distanceScale,
};

/** With no trigger, the latest. Reading a capture clears the trigger's bit of TRIG. */
function captured(name: keyof Capture, trigger?: number): Operand {
  return {
    compile(index, compiler): Reader<number> {
      if (name === 'encoder') compiler.encodersRead.add(index);
      return ({ state }) => {
        const which = trigger ?? state.lastTrigger;
        state.triggered &= ~(1 << which);
        return state.axes[index].captures[which][name];
      };
    },
    scale: name === 'cyclePosition' ? masterScale : distanceScale,
    passive: name === 'encoder',
  };
}

/** A virtual count's rate is known. Any other master's is measured. */
function masterVelocity({ rack, state }: SixK, index: number): number {
  const { signal, sign, velocity } = rack.axes[index].master;
  const source = signal - Signal.virtualCount;
  return source >= 0 && source < MOST_AXES ? state.generators[source].count.frequency * sign + 0 : velocity;
}

const CAPTURES = TRIGGERS.flatMap((letter, trigger): [string, Operand][] => [
  [`PCC${letter}`, captured('command', trigger)],
  [`PCE${letter}`, captured('encoder', trigger)],
  [`PCMS${letter}`, captured('cyclePosition', trigger)],
]);

export const OPERANDS: Readonly<Record<string, Operand>> = {
  ...Object.fromEntries(CAPTURES),
  PCMS: captured('cyclePosition'),
  PSHF: { compile: (index) => (context) => wholeCounts(context.rack.axes[index].shift), scale: distanceScale },
  PME: {
    compile(_, { assembler }): Reader<number> {
      assembler.use('signals', Signal.masterEncoder);
      return ({ rack }) => rack.signals[Signal.masterEncoder];
    },
    passive: true,
  },
  PC: commanded,
  PSLV: commanded,
  FB: { compile: (index) => (context) => actualPosition(context.rack.axes[index]), scale: distanceScale },
  PE: {
    compile(index, compiler): Reader<number> {
      const signal = Signal.encoder + index;
      compiler.encodersRead.add(index);
      return ({ rack }) => (isDriven(rack, signal) ? rack.signals[signal] : actualPosition(rack.axes[index]));
    },
    scale: distanceScale,
    passive: true,
  },
  PER: { compile: (index) => (context) => followingError(context.rack.axes[index]), scale: distanceScale },
  PMAS: { compile: (index) => (context) => context.rack.axes[index].cycle.position, scale: masterScale },
  NMCY: { compile: (index) => (context) => context.rack.axes[index].cycle.number },
  VMAS: { compile: (index) => (context) => masterVelocity(context, index), scale: masterScale },
  VEL: { compile: (index) => (context) => Math.abs(commandVelocity(context.rack.axes[index])), scale: velocityScale },
  VELA: {
    compile: (index) => (context) => {
      const { position, previousPosition } = context.rack.axes[index].drive;
      return (position - previousPosition) * TICKS_PER_SECOND;
    },
    scale: velocityScale,
  },
  V: { compile: (index) => (context) => speedOf(context.state.axes[index]), scale: velocityScale, passive: true },
  A: {
    compile: (index) => (context) => ratesOf(context.state.axes[index]).acceleration,
    scale: accelerationScale,
    passive: true,
  },
  AD: {
    compile: (index) => (context) => ratesOf(context.state.axes[index]).deceleration,
    scale: accelerationScale,
    passive: true,
  },
  D: {
    compile: (index) => (context) => context.state.axes[index].distanceCounts * context.state.axes[index].direction,
    scale: distanceScale,
    passive: true,
  },
  TIM: {
    compile: () => (context) => {
      const { startTick, bankedTicks } = context.state.timer;
      return (bankedTicks + (startTick === null ? 0 : context.rack.tick - startTick)) * TICK_MILLISECONDS;
    },
    passive: true,
  },
  PI: { compile: () => () => Math.PI, passive: true },
};

/** The 6K has these, but the model does not. */
export const REFUSED_OPERANDS: readonly string[] = 'ANI ASX ATAN DAC DAT DPTR INO PANI PCME READ SEG TW US VCVT'.split(
  ' ',
);
