/**
 * A photocell or a proximity switch.
 *
 * In: a track. Out: an input that is on while the track is at or past `at`, and short of `until` if that is given.
 * On a master, whose position is its material's leading edge, it sees the stock arrive. On an axis it is a home switch.
 */
import { z } from 'zod';
import { presetInput } from '../motion/inputs.js';
import { crossingFraction, inputSchema, type Part, type PartKind, partSchema, sense } from './part.js';

const schema = partSchema('edge-sensor', 'Turns an input on while a master or an axis is past a position.', {
  watches: z.string().describe('The master or axis.'),
  at: z.number().describe('Where the input comes on.'),
  until: z.number().optional().describe('Where it goes off again. The default is never.'),
  input: inputSchema,
});
export type EdgeSensorSettings = z.output<typeof schema>;

export const edgeSensor: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<null> {
    const track = wiring.track(settings.watches, 'watches');
    const input = wiring.input(settings.input);
    const { at, until = Number.POSITIVE_INFINITY } = settings;
    if (until <= at) wiring.refuse('until', `must be past "at", which is ${at}`);
    const covers = (position: number): boolean => position >= at && position < until;
    return {
      create(world) {
        if (!world.overridden[input]) presetInput(world.rack.inputs, input, covers(track.now(world)) ? 1 : 0);
        return null;
      },
      step(_, world) {
        const now = track.now(world);
        const before = track.before(world);
        const on = covers(now);
        const passedOver = !on && !covers(before) && before < at !== now < at;
        if (!passedOver && on === (world.rack.inputs.levels[input] === 1)) return;
        const [entry, exit] = now > before ? [at, until] : [until, at];
        if (on || passedOver) sense(world, input, true, crossingFraction(before, now, entry));
        if (!on) sense(world, input, false, crossingFraction(before, now, exit));
      },
    };
  },
};
