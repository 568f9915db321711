/**
 * Cuts a program's text into statements. A space ends a ZXF command, so `A10 V5 G` is three; a space that can only be
 * a stray one, as in `FOL 50` or `VAR1 = FEP`, ends nothing.
 */

export interface Written {
  line: number;
  /** In capitals and with no spaces, but for a quotation, which is as typed. */
  text: string;
}

/** A quotation (without a closing quote it ends at a space), a comment, a colon, or a word. */
const PIECE = /"[^"]*"|"\S*|;.*|:|[^\s";:]+/gs;
const BEGINS_COMMAND = /^(?:[!@]*\d*[A-Z]|[!@]+$)/;

function continues(text: string, piece: string): boolean {
  if (text.includes('"')) return false;
  if (piece.startsWith('"')) return /^[!@]*\d*$/.test(text);
  if (text.lastIndexOf('(') > text.lastIndexOf(')')) return true;
  if (/^[!@]*\d*(?:TR|O|IN|OUT)?$/.test(text) || text.endsWith(',')) return true;
  if (/^\d*(?:IN|OUT)\d+$/.test(text)) return /^[A-Z]$/.test(piece);
  if (/^\d*(?:TR|O)[01X]+$/.test(text) && /^[01X]+$/.test(piece)) return true;
  // Taken apart, `FOL VAR1` would be two harmless reports, and the ratio would silently stay as it was.
  if (/^\d*(?:FOL|FOR|FAC|FEN|FPA?|FC|AD?|V|D|T)$/.test(text) && /^VAR\d+$/.test(piece)) return true;
  if (text.includes('=') && '=+-*/'.includes(text[text.length - 1])) return true;
  return !BEGINS_COMMAND.test(piece) || (text.endsWith('VAR') && /^\d/.test(piece));
}

export const MOST_STATEMENT_CHARACTERS = 1000;

export function splitStatements(program: string): Written[] {
  const statements: Written[] = [];
  for (const [index, row] of program.split(/\r\n|\r|\n/).entries()) {
    let open: Written | null = null;
    // A listing copied from a terminal has the prompt in front.
    for (const typed of row.replace(/^\s*>/, '').match(PIECE) ?? []) {
      const piece = typed.startsWith('"') ? typed : typed.toUpperCase().replace(/[Ø∅]/g, '0');
      if (piece === ':' || piece.startsWith(';')) {
        open = null;
      } else if (open && open.text.length > MOST_STATEMENT_CHARACTERS) {
        break;
      } else if (open && continues(open.text, piece)) {
        open.text += piece;
      } else {
        open = { line: index + 1, text: piece };
        statements.push(open);
      }
    }
  }
  return statements;
}
