/** Reads a statement's arguments from left to right. */
import { MOST_AXES } from '../../motion/ports.js';
import { InputError } from '../../text/input-error.js';

export function axisNumbered(digits: string): number {
  const number = Number(digits);
  if (number < 1 || number > MOST_AXES)
    throw new InputError(`there is no axis ${digits}; they go from 1 to ${MOST_AXES}`);
  return number - 1;
}

export class Scanner {
  rest: string;

  constructor(private readonly text: string) {
    this.rest = text;
  }

  /** Takes what a pattern that begins with `^` matches, if it does. */
  take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match;
  }

  expect(pattern: RegExp, what: string): RegExpExecArray {
    return this.take(pattern) ?? this.fail(what);
  }

  end(): void {
    if (this.rest !== '') throw new InputError(`cannot read "${this.rest}" in "${this.text}"`);
  }

  fail(what: string): never {
    if (this.text === '') throw new InputError(`${what} is missing`);
    const place = this.rest === '' ? 'the end of' : `"${this.rest}" in`;
    throw new InputError(`expected ${what} at ${place} "${this.text}"`);
  }
}
