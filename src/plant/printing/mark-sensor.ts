/**
 * A photocell that sees marks go by: those of a printed web, or one for each `repeat` of a master or an axis.
 *
 * In: the marks. Out: an input that is on while one is under it, with each edge at its own time between ticks.
 * It cannot tell a mark from a blemish, and it does not see a mark that failed to print.
 */
import { z } from 'zod';
import { inputSchema, type Part, type PartKind, partSchema, shown, type Wiring } from '../part.js';
import { evenMarks, type Marks } from './marks.js';
import { type MarkSensorState, photocell } from './photocell.js';
import type { PrintedWeb } from './printed-web.js';

const DEFAULT_WIDTH_REPEATS = 1 / 32;

const schema = partSchema('mark-sensor', 'Turns an input on while a mark is under it.', {
  watches: z.string().describe('A printed web, or with "repeat" a master or an axis.'),
  repeat: z.number().positive().optional().describe('The travel of that master or axis from one mark to the next.'),
  at: z.number().default(0).describe("Where it stands. A master's marks reach it at this position and each repeat on."),
  width: z.number().positive().optional().describe('The length of a mark. The default is 1/32 of a repeat.'),
  delaySeconds: z.number().min(0).max(0.1).default(0).describe('How long it takes to respond.'),
  input: inputSchema,
});
export type MarkSensorSettings = z.output<typeof schema>;

function watchedMarks({ watches, repeat, at }: z.output<typeof schema>, wiring: Wiring): Marks {
  const track = wiring.track(watches, 'watches');
  if (repeat !== undefined) return evenMarks(track, repeat);
  const web = wiring.part<PrintedWeb>(watches, 'printed-web', 'watches');
  web.checkCovers(at, (reason) => wiring.refuse('at', reason));
  return web.marks;
}

export const markSensor: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<MarkSensorState> {
    const marks = watchedMarks(settings, wiring);
    const { repeat } = marks;
    const { width = DEFAULT_WIDTH_REPEATS * repeat } = settings;
    if (width >= repeat / 2) wiring.refuse('width', `must be less than half a repeat, ${shown(repeat / 2)}`);
    return photocell(marks, { ...settings, width }, wiring);
  },
};
