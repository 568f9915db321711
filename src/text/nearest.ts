const LONGEST_COMPARED = 64;
/** Pairs of letters compared in one search: enough for some ten thousand ordinary names. */
const MOST_COMPARISONS = 1_000_000;

/** Edits that turn one word into the other; swapping two neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The candidate most like the word, ignoring case. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const fold = (text: string): string => text.slice(0, LONGEST_COMPARED).toUpperCase();
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  let comparisons = 0;
  for (const candidate of candidates) {
    const [a, b] = [fold(word), fold(candidate)];
    comparisons += a.length * b.length;
    if (comparisons > MOST_COMPARISONS) break;
    const distance = editDistance(a, b);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** The tail of an error message: `; the nearest is X`, or nothing when there is no candidate. */
export function suggest(word: string, candidates: Iterable<string>): string {
  const best = nearest(word, candidates);
  return best === undefined ? '' : `; the nearest is ${best}`;
}
