/**
 * A photo-eye across a conveyor.
 *
 * In: the bottles. Out: an input that is on while one of them breaks the beam, with each edge at its own time.
 */
import { z } from 'zod';
import { presetInput } from '../../motion/inputs.js';
import { crossingFraction, inputSchema, type Part, type PartKind, partSchema, sense, type World } from '../part.js';
import { conveyorOf, conveyorSchema } from './bottle-conveyor.js';

const schema = partSchema('bottle-eye', 'Turns an input on while a bottle is in its beam.', {
  conveyor: conveyorSchema,
  at: z.number().describe('Where the beam is.'),
  width: z.number().positive().optional().describe("A bottle's width at the beam. The default is its diameter."),
  input: inputSchema,
});
export type EyeSettings = z.output<typeof schema>;

export const bottleEye: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<null> {
    const conveyor = conveyorOf(wiring, settings.conveyor);
    const input = wiring.input(settings.input);
    const { diameter, pitch, infeed, exit } = conveyor.settings;
    const { at, width = diameter } = settings;
    if (width > diameter) wiring.refuse('width', `must be at most the bottles' diameter, which is ${diameter}`);
    if (width >= pitch) wiring.refuse('width', 'the bottles touch, so the beam needs a smaller width, at their necks');
    // A bottle breaks the beam while its centre is between these.
    const [from, until] = [at - width / 2, at + width / 2];
    if (from < infeed || until > exit)
      wiring.refuse('at', `must be at least ${width / 2} inside the conveyor, which runs from ${infeed} to ${exit}`);

    const isBroken = (world: World, belt: number): boolean => {
      for (const { behind } of conveyor.bottles(world)) if (belt - behind < until) return belt - behind >= from;
      return false;
    };

    const cross = (world: World, before: number, now: number, edge: number, on: boolean): void => {
      if (before < edge !== now < edge) sense(world, input, on, crossingFraction(before, now, edge));
    };

    return {
      create(world) {
        const level = isBroken(world, conveyor.belt.now(world)) ? 1 : 0;
        if (!world.overridden[input]) presetInput(world.rack.inputs, input, level);
        return null;
      },
      step(_, world) {
        const bottles = conveyor.bottles(world);
        const before = conveyor.belt.before(world);
        const now = conveyor.belt.now(world);
        const forward = now >= before;
        // Only the bottles from `first` up to `end` are in the beam at some time in this tick.
        let first = 0;
        while (first < bottles.length && (forward ? before : now) - bottles[first].behind >= until) first++;
        let end = first;
        while (end < bottles.length && (forward ? now : before) - bottles[end].behind >= from) end++;
        let broken = false;
        // In the order in which they meet the beam, since edges are reported in order of time.
        for (let i = first; i < end; i++) {
          const { behind } = bottles[forward ? i : first + end - 1 - i];
          broken ||= now - behind >= from && now - behind < until;
          cross(world, before - behind, now - behind, forward ? from : until, true);
          cross(world, before - behind, now - behind, forward ? until : from, false);
        }
        // An input that was stuck, or a beam that was moved, has no crossing to put it right.
        sense(world, input, broken, 1);
      },
    };
  },
};
