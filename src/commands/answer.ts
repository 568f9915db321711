/** What the sender of a command is told. */

export type CommandId = string | number;

export interface Answer {
  /** The sender's own, if it gave one. */
  id?: CommandId;
  /** The command has taken effect and is in the journal. */
  ok: boolean;
  /** When it took effect. With `ok` false, it did so but the journal failed to store it. */
  tick?: number;
  /** The same instant, in seconds. */
  time?: number;
  reason?: string;
  /** This id had been seen, and nothing was done again. */
  repeat?: true;
}

export function refusal(reason: string): Answer {
  return { ok: false, reason };
}
