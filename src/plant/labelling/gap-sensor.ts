/**
 * A fork that shines through a label web.
 *
 * In: the labels. Out: an input that is on while only the backing is in the fork. Where a label is missing it stays on
 * from one gap through the next, so one rising edge never comes.
 */
import { z } from 'zod';
import { inputSchema, type Part, type PartKind, partSchema } from '../part.js';
import { type MarkSensorState, photocell } from '../printing/photocell.js';
import { webOf, webSchema } from './label-web.js';

const schema = partSchema('gap-sensor', 'Turns an input on between the labels of a web.', {
  web: webSchema,
  at: z.number().describe('Where it stands.'),
  delaySeconds: z.number().min(0).max(0.1).default(0).describe('How long it takes to respond.'),
  input: inputSchema,
});
export type GapSensorSettings = z.output<typeof schema>;

export const gapSensor: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<MarkSensorState> {
    const web = webOf(wiring, settings.web);
    web.checkCovers(settings.at, (reason) => wiring.refuse('at', reason));
    return photocell(web.gaps, { ...settings, width: web.settings.gap }, wiring);
  },
};
