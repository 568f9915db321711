/** The internal count source and sine wave: one of each for every axis number, and never scaled. */
import { SINE_COUNTS_PER_TURN, sinePosition, turnSine } from '../../../masters/sine.js';
import { stepVirtualCount } from '../../../masters/virtual-count.js';
import { Signal } from '../../../motion/ports.js';
import { jumpSignal, setSignal } from '../../../motion/rack.js';
import { type Commands, modelled } from '../command.js';
import { within } from '../errors.js';
import { axisBits, axisValues, EVERY_AXIS } from '../fields.js';
import type { Reader, SixK } from '../state.js';
import { emitValues } from './reports.js';

const MOST_COUNT_HERTZ = 1_000_000;
const MOST_SINE_COUNT_HERTZ = 144_000;
const MOST_SETTING = 9_999_999;

export function generate({ rack, state }: SixK): void {
  const { liveGenerators } = state;
  for (let i = 0; i < liveGenerators.length; i++) {
    const index = liveGenerators[i];
    const { count, sine } = state.generators[index];
    const before = count.count;
    stepVirtualCount(count);
    setSignal(rack, Signal.virtualCount + index, count.count);
    if (!sine.running) continue;
    turnSine(sine, count.count - before);
    setSignal(rack, Signal.sine + index, sinePosition(sine));
  }
}

function jumpSine({ rack, state }: SixK, index: number): void {
  jumpSignal(rack, Signal.sine + index, sinePosition(state.generators[index].sine));
}

const setAngle = axisValues('sets-up', (context, index, degrees) => {
  context.state.generators[index].sine.angle = Math.round(within(degrees, 0, 360) * 10) % SINE_COUNTS_PER_TURN;
  jumpSine(context, index);
});

function angleOf(index: number): Reader<number> {
  return ({ state }) => state.generators[index].sine.angle / 10;
}

export const VIRTUAL_MASTERS: Commands = {
  FVMFRQ: axisValues('sets-up', ({ state }, index, value) => {
    const { count, sine } = state.generators[index];
    const most = sine.running ? MOST_SINE_COUNT_HERTZ : MOST_COUNT_HERTZ;
    count.target = within(value, -most, most);
    if (value !== 0 && !state.liveGenerators.includes(index)) state.liveGenerators.push(index);
  }),
  FVMACC: axisValues('sets-up', ({ state }, index, value) => {
    state.generators[index].count.acceleration = within(value, 0, MOST_SETTING);
  }),
  SINAMP: axisValues('sets-up', (context, index, value) => {
    context.state.generators[index].sine.amplitudeCounts = within(value, 0, MOST_SETTING);
    jumpSine(context, index);
  }),
  SINANG: modelled(
    (compiler, statement) => {
      if (statement.args === '') emitValues(compiler, statement, EVERY_AXIS.map(angleOf));
      else setAngle.compile(compiler, statement);
    },
    { prefixed: true },
  ),
  SINGO: axisBits('sets-up', ({ state }, index, on) => {
    const { count, sine } = state.generators[index];
    if (on) within(count.target, -MOST_SINE_COUNT_HERTZ, MOST_SINE_COUNT_HERTZ);
    sine.running = on;
  }),
};
