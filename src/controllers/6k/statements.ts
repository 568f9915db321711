/** Cuts a program's text into statements. Outside quotes the 6K heeds neither spaces nor letter case. */

export interface Written {
  line: number;
  /** As typed, for messages. */
  source: string;
  /** In capitals, with no spaces, and without the `!` that asks a real controller to jump its queue. */
  text: string;
}

/** A quoted string (its closing quote may be missing), a comment, a separator, or a run of anything else. */
const PIECE = /"[^"]*"?|;.*|:|[^";:]+/gs;

function tidy(piece: string): string {
  return piece.startsWith('"') ? piece : piece.replace(/\s+/g, '').toUpperCase().replace(/[Ø∅]/g, '0');
}

export function splitStatements(program: string): Written[] {
  const statements: Written[] = [];
  for (const [index, row] of program.split(/\r\n|\r|\n/).entries()) {
    let [source, text] = ['', ''];
    for (const piece of [...(row.match(PIECE) ?? []), ':']) {
      if (piece === ':') {
        if (text !== '') statements.push({ line: index + 1, source: source.trim(), text: text.replace(/^!/, '') });
        [source, text] = ['', ''];
      } else if (!piece.startsWith(';')) {
        source += piece;
        text += tidy(piece);
      }
    }
  }
  return statements;
}

export interface Name {
  kind: 'program' | 'label';
  /** Whether it lies within a definition. */
  stored: boolean;
}

/** The programs and labels, read ahead because a name alone is a statement and may come before its definition. */
export function collectNames(statements: Written[]): Map<string, Name> {
  const names = new Map<string, Name>();
  let stored = false;
  for (const { text } of statements) {
    if (text.startsWith('DEF') && !names.has(text)) {
      stored = true;
      names.set(text.slice(3), { kind: 'program', stored });
    } else if (text === 'END') stored = false;
    else if (text.startsWith('$')) names.set(text.slice(1), { kind: 'label', stored });
  }
  return names;
}
