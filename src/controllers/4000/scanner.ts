/** Reads one statement. Letter case does not count, nor do spaces and underscores within or between keywords. */
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { VARIABLES } from './state.js';

const isGap = (character: string): boolean => character === ' ' || character === '_';

export class Scanner {
  /** The statement's keywords once they are known, for messages. */
  name = '';
  private readonly text: string;
  private at = 0;

  constructor(private readonly source: string) {
    this.text = source.replace(/[a-z]/g, (letter) => letter.toUpperCase()).replace(/[Øø]/g, '0');
  }

  get rest(): string {
    return this.text.slice(this.at).trim();
  }

  /** Takes what a pattern that begins with `^` matches. */
  match(pattern: RegExp): RegExpExecArray | null {
    while (this.text[this.at] === ' ') this.at++;
    const found = pattern.exec(this.text.slice(this.at));
    if (found) this.at += found[0].length;
    return found;
  }

  private endOf(word: string): number {
    let at = this.at;
    for (const letter of word) {
      if (isGap(letter)) continue;
      while (isGap(this.text[at])) at++;
      if (this.text[at++] !== letter) return -1;
    }
    return at;
  }

  /** Takes the longest of these keywords that comes next. */
  word<Word extends string>(...words: readonly Word[]): Word | undefined {
    let [best, end]: [Word | undefined, number] = [undefined, this.at];
    for (const word of words) {
      const reach = this.endOf(word);
      if (reach > end) [best, end] = [word, reach];
    }
    this.at = end;
    return best;
  }

  /** Whether letters follow with no space. */
  get runsOn(): boolean {
    return /[A-Z_]/.test(this.text[this.at] ?? '');
  }

  expect<Word extends string>(...words: readonly Word[]): Word {
    return this.word(...words) ?? this.refuse(words.join(' or '), words);
  }

  refuse(wanted: string, words: readonly string[] = []): never {
    const [found] = this.rest.split(' ');
    const hint = /^[A-Z]{2}/.test(found) ? suggest(found, words) : '';
    throw new InputError(`${this.name} needs ${wanted}${found ? `, not "${found}"` : ''}${hint}`);
  }

  /** The number after a keyword such as TRIG or AXIS, as an index from 0. */
  index(keyword: string, most: number): number {
    const number = Number(this.match(/^\d+/)?.[0] ?? this.refuse(`a number after ${keyword}`));
    if (number < 1 || number > most)
      throw new InputError(`there is no ${keyword}${number}; they go from ${keyword}1 to ${keyword}${most}`);
    return number - 1;
  }

  number(): number | undefined {
    const found = this.match(/^(\d+\.?\d*|\.\d+)/);
    if (!found) return undefined;
    if (this.text[this.at] === '.') throw new InputError(`${found[0]}${this.rest.split(' ')[0]} is not a number`);
    if (Number(found[0]) > Number.MAX_SAFE_INTEGER) throw new InputError('this number is too large');
    return Number(found[0]);
  }

  /** The number of a Q variable. */
  variable(): number | undefined {
    return this.match(/^Q(?= ?\d)/) ? this.index('Q', VARIABLES) + 1 : undefined;
  }

  label(): string {
    return this.match(/^[^ ]+/)?.[0] ?? this.refuse('a label');
  }

  /** Text between carets, as it was typed. */
  quoted(): string | undefined {
    const found = this.match(/^\^([^^]*)\^/);
    return found ? this.source.slice(this.at - found[0].length + 1, this.at - 1) : undefined;
  }
}
