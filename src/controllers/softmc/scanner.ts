/** Cuts a line of MC-Basic into tokens, and reads them from left to right. Letter case never matters. */
import { InputError } from '../../text/input-error.js';

export interface Token {
  kind: 'name' | 'number' | 'string' | 'sign';
  /** As it was typed. */
  text: string;
  /** In capitals. */
  word: string;
  /** Whether a space comes before it. */
  spaced: boolean;
}

const TOKEN =
  /(\s*)(?:(['‘’].*)|([A-Za-z_]\w*\$?)|((?:0x|&h)[\da-f]+|0b[01]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|(["“”][^"“”]*["“”])|(<>|<=|>=|\S))/isuy;

export function tokenise(line: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(line); match; match = TOKEN.exec(line)) {
    const [, space, comment, name, number, string, sign] = match;
    if (comment || name?.toUpperCase() === 'REM') break;
    // A listing pasted from a page has typographic dashes.
    const text = name ?? number ?? string ?? sign.replace(/[–−]/, '-');
    const kind = name ? 'name' : number ? 'number' : string ? 'string' : 'sign';
    tokens.push({ kind, text, word: text.toUpperCase().replace(/^&H/, '0X'), spaced: space !== '' });
  }
  return tokens;
}

const spell = (tokens: Token[]): string =>
  tokens.map(({ text, spaced }, i) => (spaced && i > 0 ? ` ${text}` : text)).join('');

export class Scanner {
  private at = 0;
  private lastCall: number | undefined;

  constructor(private readonly tokens: Token[]) {}

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.at + ahead];
  }

  /** A coming token in capitals, or nothing at the end. */
  word(ahead = 0): string {
    return this.peek(ahead)?.word ?? '';
  }

  /** A colon or a one-line If's Else ends a statement too. */
  get ended(): boolean {
    return ['', ':', 'ELSE'].includes(this.word());
  }

  get remaining(): Token[] {
    return this.tokens.slice(this.at);
  }

  get rest(): string {
    return spell(this.remaining);
  }

  /** Gives `rest` as it is now, for a message that may be needed later. */
  mark(): () => string {
    const { at } = this;
    return () => spell(this.tokens.slice(at));
  }

  /** Whether a function's name is still to come. The line is searched only once. */
  hasCallAhead(isFunction: (word: string) => boolean): boolean {
    this.lastCall ??= this.tokens.findLastIndex(({ word }) => isFunction(word));
    return this.lastCall >= this.at;
  }

  skip(count = 1): void {
    this.at += count;
  }

  skipStatement(): void {
    while (!this.ended) this.at++;
  }

  /** Takes the next token if it is one of these. */
  take(...words: string[]): string | undefined {
    const word = this.word();
    if (!words.includes(word)) return undefined;
    this.at++;
    return word;
  }

  missing(what: string): InputError {
    return new InputError(this.peek() ? `expected ${what} at "${this.rest}"` : `${what} is missing at the end`);
  }

  expect(word: string): void {
    if (!this.take(word.toUpperCase())) throw this.missing(`"${word}"`);
  }

  name(what: string): Token {
    const token = this.peek();
    if (token?.kind !== 'name') throw this.missing(what);
    this.at++;
    return token;
  }

  /** A file's name: in quotes, or up to the next space. */
  fileName(): string {
    const [start, first] = [this.at++, this.tokens[this.at - 1]];
    if (!first) throw this.missing('a file name');
    if (first.kind === 'string') return first.text.slice(1, -1);
    while (this.peek()?.spaced === false && this.word() !== ',') this.at++;
    return spell(this.tokens.slice(start, this.at));
  }
}
