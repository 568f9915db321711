/** A place in a user's file. */
export interface Place {
  file?: string;
  line?: number;
}

/** Something worth telling the user about a file that does not stop the run. */
export interface Notice extends Place {
  message: string;
}

/** A message quotes the user's file, whose control characters a terminal would obey. */
const printable = (text: string): string =>
  text.replace(/(?![\n\t])\p{Cc}/gu, (mark) => `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`);

export function locate({ file, line, ...notice }: Notice): string {
  const message = printable(notice.message);
  if (file === undefined) return line === undefined ? message : `line ${line}: ${message}`;
  return line === undefined ? `${file}: ${message}` : `${file}:${line}: ${message}`;
}

/** A fault in what the user supplied. The command line prints its message alone and exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(
    readonly reason: string,
    place: Place = {},
    /** Further faults found in the same pass, so that one run shows them all. */
    readonly others: readonly Notice[] = [],
  ) {
    super([{ ...place, message: reason }, ...others].map(locate).join('\n'));
    this.file = place.file;
    this.line = place.line;
  }
}

const MOST_FAULTS_SHOWN = 20;

/** Throws the faults as one error, if there are any. */
export function refuse(faults: readonly Notice[]): void {
  if (faults.length === 0) return;
  const [{ message, ...place }, ...others] = faults.slice(0, MOST_FAULTS_SHOWN);
  const hidden = faults.length - MOST_FAULTS_SHOWN;
  if (hidden > 0) others.push({ file: place.file, message: `and ${hidden} more` });
  throw new InputError(message, place, others);
}
