/**
 * What a controller does to its command for the sake of a step and direction drive.
 *
 * A lead sends the command ahead by velocity × time, which cancels a drive's lag. A direction set-up time keeps back
 * the steps of the tick in which a master turns the follower round, and sends them with the next.
 */
export interface StepOutput {
  leadSeconds: number;
  holdsReversals: boolean;
  /** The sign of the last steps while following, or 0. */
  direction: number;
}

export function createStepOutput(): StepOutput {
  return { leadSeconds: 0, holdsReversals: false, direction: 0 };
}

export function holdReversal(output: StepOutput, previousCommand: number, command: number): number {
  if (command === previousCommand) return command;
  const direction = command > previousCommand ? 1 : -1;
  const reverses = direction === -output.direction;
  output.direction = direction;
  return reverses ? previousCommand : command;
}
