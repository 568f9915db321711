/** Something that happened on the line, as the part of the model that saw it reports it. */
export interface Outcome {
  /**
   * `part`: a finished part, good or not. `fault`: something went wrong with the machine.
   * `error`: the controller refused a statement. `message`: text the program printed. `note`: anything else.
   */
  kind: 'part' | 'fault' | 'error' | 'message' | 'note';
  /** A short word that scripts can match: `cut`, `trim`, `travel-limit`. */
  type: string;
  /** One line for people. */
  message: string;
  /** The axis concerned, from 1. */
  axis?: number;
  /** The program line that caused it, or that was running. */
  line?: number;
  /** For a part: whether it passed, and if not, why. */
  good?: boolean;
  reason?: string;
  /** For a part: the quality figure as measured, and how far it is from its target, in the plant's unit. */
  value?: number;
  error?: number;
}
