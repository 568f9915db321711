/** Something done to a running twin. A scenario lists these with their times. */
import { z } from 'zod';
import { inputSchema } from '../../plant/part.js';
import { DURATION_PATTERN, isTooLong, TOO_LONG } from '../../text/duration.js';

export const durationSchema = z
  .string({ error: 'needs a time with its unit, such as 500ms, 90s, 5m or 8h' })
  .regex(DURATION_PATTERN, 'needs a time with its unit, such as 500ms, 90s, 5m or 8h')
  .refine((text) => !isTooLong(text), TOO_LONG);

export const MOST_STATEMENT_CHARACTERS = 1000;

/** The keys that say what to do. A command has exactly one. */
export const ACTIONS = [
  'set',
  'variables',
  'speed',
  'stop',
  'start',
  'inputs',
  'pulse',
  'send',
  'fault',
  'clear',
] as const;
export type Action = (typeof ACTIONS)[number];

const lineName = z.union([z.literal(true), z.string()]);

export const commandShape = {
  set: z.record(z.string(), z.number()).optional().describe('New values for parameters.'),
  variables: z.record(z.string(), z.number()).optional().describe("New values for the controller's variables."),
  speed: z.number().optional().describe("A new line speed, in the twin's unit a second."),
  stop: lineName.optional().describe('Stops the line: true, or the name of a master.'),
  start: lineName.optional().describe('Starts a stopped line again.'),
  inputs: z
    .record(inputSchema, z.union([z.boolean(), z.literal([0, 1])]))
    .optional()
    .describe('New levels for inputs.'),
  pulse: inputSchema.optional().describe('Turns an input on, and off again after "for" (100ms).'),
  send: z.string().max(MOST_STATEMENT_CHARACTERS).optional().describe('A statement for the controller.'),
  fault: z.string().optional().describe('Starts a fault on "on". It lasts "for", or until it is cleared.'),
  clear: z.string().optional().describe('Ends a fault on "on".'),
  on: z
    .string()
    .optional()
    .describe('The master, axis, input or part concerned. It can be left out when only one fits.'),
  amount: z.number().optional().describe('How large the fault is, for those that have a size.'),
  over: durationSchema
    .optional()
    .describe("How long a change of speed takes. The default follows the master's acceleration."),
  for: durationSchema.optional().describe('How long a pulse, a stop or a fault lasts.'),
};

const MODIFIERS: Record<'on' | 'amount' | 'over' | 'for', readonly Action[]> = {
  on: ['speed', 'fault', 'clear'],
  amount: ['fault'],
  over: ['speed', 'stop', 'start'],
  for: ['pulse', 'stop', 'fault'],
};

const plainCommandSchema = z.strictObject(commandShape);
export type Command = z.output<typeof plainCommandSchema>;

export function checkOneAction(command: Command, context: z.RefinementCtx): void {
  const actions = ACTIONS.filter((action) => command[action] !== undefined);
  if (actions.length !== 1) {
    const found = actions.length > 1 ? `, not ${actions.join(' and ')} together` : '';
    context.addIssue({ code: 'custom', message: `needs exactly one of ${ACTIONS.join(', ')}${found}` });
    return;
  }
  for (const [key, allowed] of Object.entries(MODIFIERS)) {
    if (command[key as keyof Command] === undefined || allowed.includes(actions[0])) continue;
    context.addIssue({
      code: 'custom',
      path: [key],
      message: `goes with ${allowed.join(', ')}, not with ${actions[0]}`,
    });
  }
}

export const commandSchema = plainCommandSchema.superRefine(checkOneAction);
