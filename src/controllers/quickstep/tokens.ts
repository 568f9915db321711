/** Cuts a listing into words. An instruction may run over several lines, so each word keeps its own. */
import { InputError } from '../../text/input-error.js';

export const MOST_LINE_CHARACTERS = 1000;

export interface Token {
  /** `step` is a heading, whose text is the step's name. `outputs` is what stands between angle brackets. */
  kind: 'word' | 'number' | 'sign' | 'step' | 'outputs' | 'too-long' | 'end';
  text: string;
  /** In lower case. */
  key: string;
  line: number;
  /** A number's value, or a step's number. */
  value: number;
}

const HEADING = /^\s*\[\s*(\d+)\s*\]\s*([A-Za-z_][\w-]*)?/;
const OUTPUTS = /^\s*<\s*((?:no\s|turn\s|out)[^>]*|[^>]*(?=>))>?/i;
const PIECES = /(0x[\da-f]+|\d+\.\d*|\.\d+|\d+)|([a-z_]\w*)|<>|<=|>=|!=|==|\S/giu;

export function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  for (const [index, whole] of text.split(/\r\n|\r|\n/).entries()) {
    const add = (kind: Token['kind'], piece: string, value = 0): number =>
      tokens.push({ kind, text: piece, key: piece.toLowerCase(), line: index + 1, value });
    let rest = whole.split(';', 1)[0];
    if (rest.length > MOST_LINE_CHARACTERS) {
      add('too-long', '');
      continue;
    }
    rest = rest.replace(/[–—−]/g, '-');
    // The editor's printout rules off each step's outputs.
    if (/^\s*-{3,}\s*$/.test(rest)) continue;
    const heading = HEADING.exec(rest);
    if (heading) add('step', heading[2] ?? '', Number(heading[1]));
    rest = rest.slice(heading?.[0].length);
    const outputs = OUTPUTS.exec(rest);
    if (outputs) add('outputs', outputs[1].trim().replace(/\s+/g, ' '));
    for (const [piece, number, word] of rest.slice(outputs?.[0].length).matchAll(PIECES)) {
      if (number) add('number', piece, Number(piece));
      else add(word ? 'word' : 'sign', piece);
    }
  }
  return tokens;
}

export class Cursor {
  place = 0;
  private readonly end: Token;

  constructor(readonly tokens: Token[]) {
    this.end = { kind: 'end', text: '', key: '', line: tokens.at(-1)?.line ?? 1, value: 0 };
  }

  peek(ahead = 0): Token {
    return this.tokens[this.place + ahead] ?? this.end;
  }

  next(): Token {
    return this.tokens[this.place++] ?? this.end;
  }

  /** Whether the next word is on the line of the last one. */
  get runsOn(): boolean {
    return this.peek().kind !== 'end' && this.peek().line === this.peek(-1).line;
  }

  /** Takes the next word or sign if it is one of these. */
  take(...keys: string[]): string | undefined {
    const { kind, key } = this.peek();
    return (kind === 'word' || kind === 'sign') && keys.includes(key) ? this.next().key : undefined;
  }

  expect(...keys: string[]): string {
    const key = this.take(...keys);
    if (key === undefined) throw this.missing(keys.map((each) => `"${each}"`).join(' or '));
    return key;
  }

  missing(what: string): InputError {
    const { text, line } = this.peek(-1);
    const found = this.runsOn ? `, not "${this.peek().text}"` : '';
    return new InputError(`${what} must follow "${text}"${found}`, { line });
  }
}
